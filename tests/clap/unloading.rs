//! Where unloading a library would harm the host, it stays loaded.

#![cfg(any(target_os = "linux", all(windows, target_env = "gnu")))]

use std::path::Path;
use std::{fs, thread};

use clap_host::{Built, Plugin};

#[test]
fn a_library_stays_loaded_after_a_worker_thread_has_scanned_it() {
    // Copies, which the other tests do not keep loaded. Each unloading also sweeps up the last.
    let copies = Built::BOTH.map(|built| {
        let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("scanned-{built:?}.clap"));
        fs::copy(built.path(), &copy).unwrap();
        thread::spawn(move || Plugin::load(&copy).map(|_| copy)).join().unwrap().unwrap()
    });
    for copy in copies {
        if cfg!(windows) {
            assert!(fs::File::options().write(true).open(&copy).is_err(), "{copy:?} is not in use");
            continue;
        }
        let mapped = fs::read_to_string("/proc/self/maps").unwrap();
        fs::remove_file(&copy).unwrap();
        assert!(mapped.contains(copy.file_name().unwrap().to_str().unwrap()), "{copy:?}");
    }
}
