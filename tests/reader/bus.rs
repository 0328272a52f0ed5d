//! A session bus of the tests' own, on which the system's AT-SPI services start.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, MutexGuard};

use crate::desktop::Desktop;

/// A plugin finds its bus in the environment, so the tests share one address, and take turns. The
/// build folder's path may be too long for a socket.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = std::env::temp_dir().join(format!("stickpoint-bus-{}", std::process::id()));
    // SAFETY: every test of this process first waits for its turn, which comes after this.
    unsafe {
        std::env::set_var(
            "DBUS_SESSION_BUS_ADDRESS",
            format!("unix:path={}/bus", folder.display()),
        );
        std::env::remove_var("AT_SPI_BUS_ADDRESS");
    }
    folder
});

/// Waits for the desktop, which has no bus yet.
pub fn take_turn() -> MutexGuard<'static, Desktop> {
    LazyLock::force(&FOLDER);
    Desktop::take_turn()
}

/// The daemon ends when the shell's input does, even if the test is killed. Its services follow.
pub struct Bus(Child);

impl Bus {
    pub fn start(_turn: &Desktop) -> Self {
        const SCRIPT: &str = r#"dbus-daemon --session --address="$DBUS_SESSION_BUS_ADDRESS" \
            --print-address & exec >&-; read -r _; kill $!; wait"#;
        fs::create_dir_all(&*FOLDER).unwrap();
        let mut shell = Command::new("sh");
        // The services must touch neither the user's sockets nor the user's settings.
        shell.env("XDG_RUNTIME_DIR", &*FOLDER).env("GSETTINGS_BACKEND", "memory");
        shell.args(["-c", SCRIPT]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut bus = Self(shell.stderr(Stdio::null()).spawn().unwrap());
        let address = BufReader::new(bus.0.stdout.as_mut().unwrap()).lines().next();
        address.expect("dbus-daemon is needed; `cargo xtask test` installs it").unwrap();
        bus
    }
}

impl Drop for Bus {
    fn drop(&mut self) {
        // This closes its input first.
        let _ = self.0.wait();
        let _ = fs::remove_dir_all(&*FOLDER);
    }
}
