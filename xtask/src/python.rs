//! A Python environment with the pinned packages, under the build folder.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::system;
use crate::workspace::{Run, Workspace};

const REQUIREMENTS: &str = "tests/requirements.txt";

pub struct Python {
    interpreter: PathBuf,
    caches: PathBuf,
}

impl Python {
    /// Creates the environment, unless it already has today's requirements.
    pub fn set_up(workspace: &Workspace) -> Result<Self> {
        let home = workspace.target.join("python");
        let (system_python, interpreter) = match cfg!(windows) {
            true => ("python", home.join(r"Scripts\python.exe")),
            false => ("python3", home.join("bin/python")),
        };
        let python = Self { interpreter, caches: home.join("caches") };
        let (wanted, installed) = (fs::read(REQUIREMENTS)?, home.join("requirements.txt"));
        if fs::read(&installed).is_ok_and(|had| had == wanted) && python.interpreter.exists() {
            return Ok(python);
        }
        system::require(system::PYTHON)?;
        let is_recent = "import sys; sys.exit(sys.version_info < (3, 11))";
        ensure!(
            Command::new(system_python).args(["-c", is_recent]).succeeds(),
            "`{system_python}` must be Python 3.11 or newer"
        );
        eprintln!("Installing {REQUIREMENTS} into {}", home.display());
        Command::new(system_python).args(["-m", "venv", "--clear"]).arg(&home).run()?;
        python
            .module("pip install --quiet --disable-pip-version-check -r")
            .arg(REQUIREMENTS)
            .run()?;
        fs::write(installed, wanted).context("cannot note what was installed")?;
        Ok(python)
    }

    /// `python -m` with `arguments`, which are split at spaces.
    pub fn module(&self, arguments: &str) -> Command {
        let mut python = Command::new(&self.interpreter);
        python.arg("-m").args(arguments.split_whitespace());
        python.env("RUFF_CACHE_DIR", &self.caches).env("MYPY_CACHE_DIR", &self.caches);
        python
    }
}
