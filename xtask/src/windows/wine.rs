//! A Wine of the build folder's own, with a display that has no screen.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result};

use crate::workspace::Run;

pub struct Wine {
    prefix: PathBuf,
    display: String,
    server: Child,
}

impl Wine {
    pub fn start(prefix: PathBuf) -> Result<Self> {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args("-displayfd 1 -screen 0 2560x1200x24 -nolisten tcp -noreset".split(' '));
        let server = xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut wine =
            Self { prefix, display: ":".into(), server: server.context("cannot start Xvfb")? };
        let number = wine.server.stdout.take().and_then(|out| BufReader::new(out).lines().next());
        wine.display += &number.context("Xvfb did not start")??;

        let random = wine.prefix.join("drive_c/windows/system32/bcryptprimitives.dll");
        if !random.exists() {
            wine.command("wineboot").run()?;
        }
        if !random.exists() {
            let source = "xtask/src/windows/bcryptprimitives.c";
            Command::new(super::GCC).args(["-shared", source, "-o"]).arg(random).run()?;
        }
        Ok(wine)
    }

    /// Makes this the Wine in which `command` and its children run.
    pub fn enter<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("WINEPREFIX", &self.prefix).env("DISPLAY", &self.display);
        // Wine would offer to download the first two, and add menus to the user's desktop.
        command
            .env("WINEDEBUG", "-all")
            .env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=")
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut wine = Command::new("wine");
        self.enter(&mut wine).arg(program.as_ref());
        wine
    }

    /// For the programs that start from now on.
    pub fn set_scale(&self, percent: u32) -> Result<()> {
        let mut registry = self.command("reg");
        registry.args(["add", r"HKCU\Control Panel\Desktop", "/v", "LogPixels", "/t", "REG_DWORD"]);
        registry.args(["/f", "/d", &(96 * percent / 100).to_string()]).read()?;
        self.end_programs();
        Ok(())
    }

    fn end_programs(&self) {
        for step in ["--kill", "--wait"] {
            self.enter(&mut Command::new("wineserver")).arg(step).succeeds();
        }
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        self.end_programs();
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
