//! `package`: one archive with all that a musician installs.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::bundle::{self, Build, CLAPS, MACOS_TARGETS, PACKAGES, VST3S};
use crate::licences;
use crate::workspace::{Run, Workspace, copy, make_empty_folder, remove};

const COMMAND_PACKAGE: &str = "stickpoint-cli";

pub fn run(workspace: &Workspace) -> Result<()> {
    let (build, processor) = match OS {
        "macos" => (Build::Universal, "universal"),
        _ => (Build::Release, ARCH),
    };
    let notices =
        licences::notices(workspace, &[PACKAGES.as_slice(), &[COMMAND_PACKAGE]].concat())?;
    let name = format!("stickpoint-{}-{OS}-{processor}", env!("CARGO_PKG_VERSION"));
    let home = workspace.target.join("dist");
    let folder = home.join(&name);
    make_empty_folder(&folder)?;

    let bundles = bundle::run(workspace, build)?;
    for bundle in CLAPS.into_iter().chain(VST3S) {
        copy(&bundles.join(bundle), &folder.join(bundle))?;
    }
    add_command(workspace, build, &folder)?;
    copy(&workspace.root.join("LICENSE"), &folder.join("LICENSE.txt"))?;
    copy(&workspace.root.join("docs/install.md"), &folder.join("INSTALL.md"))?;
    fs::write(folder.join("THIRD-PARTY-LICENSES.txt"), notices)?;

    let archive = format!("{name}.{}", if OS == "linux" { "tar.gz" } else { "zip" });
    tar().args(["-a", "-cf", &archive, &name]).current_dir(&home).run()?;
    remove(&folder)?;
    try_out(workspace, &home.join(&archive), &name).context("the archive does not work")?;
    println!("Wrote {}", home.join(archive).display());
    Ok(())
}

/// Unpacks the archive elsewhere, plays a note on its CLAP plugins, and renders with its command.
fn try_out(workspace: &Workspace, archive: &Path, name: &str) -> Result<()> {
    let scratch = workspace.target.join("unpacked");
    make_empty_folder(&scratch)?;
    tar().arg("-xf").arg(archive).current_dir(&scratch).run()?;
    let folder = scratch.join(name);
    let (mut command, wav) = (Command::new(folder.join(command_file())), scratch.join("note.wav"));
    command.args(["render", "soft-pluck", "-o"]).arg(&wav).run()?;
    workspace.example("listen").arg(wav).args(CLAPS.map(|clap| folder.join(clap))).run()
}

fn command_file() -> String {
    format!("stickpoint{EXE_SUFFIX}")
}

/// Compiled apart from the plugins, so that it does not take in their framework and editor.
fn add_command(workspace: &Workspace, build: Build, folder: &Path) -> Result<()> {
    build.compile(workspace, &[COMMAND_PACKAGE])?;
    let file = command_file();
    let built = |target: &str| workspace.target.join(target).join("release").join(&file);
    if build != Build::Universal {
        return copy(&built(""), &folder.join(&file));
    }
    let mut lipo = Command::new("lipo");
    lipo.args(MACOS_TARGETS.map(built)).args(["-create", "-output"]).arg(folder.join(&file)).run()
}

/// The system's own `tar`. Git for Windows may put one on the path that cannot write zip files.
fn tar() -> Command {
    match std::env::var_os("SystemRoot").filter(|_| cfg!(windows)) {
        Some(windows) => Command::new(Path::new(&windows).join(r"System32\tar.exe")),
        None => Command::new("tar"),
    }
}
