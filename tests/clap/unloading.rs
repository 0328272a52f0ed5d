//! Code that a host's threads run as they end must outlive the host's `dlclose`.

#![cfg(target_os = "linux")]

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
    let mapped = fs::read_to_string("/proc/self/maps").unwrap();
    for copy in copies {
        fs::remove_file(&copy).unwrap();
        assert!(mapped.contains(copy.file_name().unwrap().to_str().unwrap()), "{copy:?}");
    }
}
