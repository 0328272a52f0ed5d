//! The Linux packages that commands need.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail};

use crate::workspace::Run;

/// A Debian package, and a shell command that succeeds on any Linux that has its contents.
#[derive(Clone, Copy)]
pub struct Package {
    pub name: &'static str,
    pub probe: &'static str,
}

/// A [`Package`] that provides a shared library.
macro_rules! library {
    ($name:literal, $file:literal) => {
        Package {
            name: $name,
            probe: concat!("PATH=$PATH:/sbin:/usr/sbin ldconfig -p | grep -qF ", $file),
        }
    };
}

/// A display without a screen, and what the editor draws with.
pub const DISPLAY: &[Package] = &[
    Package { name: "xvfb", probe: "command -v Xvfb" },
    Package { name: "libgl1-mesa-dri", probe: "ls /usr/lib*/dri /usr/lib/*/dri | grep -q swrast" },
    library!("libegl1", "libEGL.so.1"),
    library!("libegl-mesa0", "libEGL_mesa.so.0"),
    library!("libx11-xcb1", "libX11-xcb.so.1"),
    library!("libxcursor1", "libXcursor.so.1"),
    library!("libxkbcommon-x11-0", "libxkbcommon-x11.so.0"),
];

/// A session bus, and the services through which a screen reader hears of windows.
pub const READER: &[Package] = &[
    Package { name: "dbus-daemon", probe: "command -v dbus-daemon" },
    Package {
        name: "at-spi2-core",
        probe: "test -f /usr/share/dbus-1/services/org.a11y.Bus.service",
    },
];

/// What `stickpoint play` is compiled against.
pub const AUDIO_HEADERS: &[Package] = &[
    Package { name: "pkg-config", probe: "command -v pkg-config" },
    Package { name: "libasound2-dev", probe: "pkg-config --exists alsa" },
    Package { name: "libjack-jackd2-dev", probe: "pkg-config --exists jack" },
];

pub const PYTHON: &[Package] =
    &[Package { name: "python3-venv", probe: "python3 -c 'import ensurepip'" }];

/// Installs the missing packages if that needs no password, and otherwise says which they are.
pub fn require(packages: &[Package]) -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    let missing = packages.iter().filter(|package| !shell(package.probe).succeeds());
    let names = missing.map(|package| package.name).collect::<Vec<&str>>().join(" ");
    if names.is_empty() {
        return Ok(());
    }
    if !Path::new("/etc/debian_version").exists() {
        bail!("install your system's equivalents of these Debian packages: {names}");
    }
    let sudo = match shell("test $(id -u) = 0").succeeds() {
        true => "",
        false if shell("sudo -n true").succeeds() => "sudo -n",
        false => bail!("some packages are missing; run `sudo apt-get install {names}`"),
    };
    eprintln!("Installing {names}");
    let apt = format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get -qq");
    shell(&format!("{apt} update && {apt} install --yes --no-install-recommends {names}")).run()
}

fn shell(script: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", script]);
    shell
}
