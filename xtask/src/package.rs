//! `package`: one archive with all that a musician installs.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap_host::{Event, Note, Player, Setup, State};

use crate::bundle::{self, Build, CLAPS, MACOS_TARGETS, PACKAGES, VST3S};
use crate::licences;
use crate::workspace::{Run, Workspace, copy, make_empty_folder, remove};

const COMMAND_PACKAGE: &str = "stickpoint-cli";

pub fn run(workspace: &Workspace) -> Result<()> {
    let (build, processor) = match OS {
        "macos" => (Build::Universal, "universal"),
        _ => (Build::Release, ARCH),
    };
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
    let shipped = [PACKAGES.as_slice(), &[COMMAND_PACKAGE]].concat();
    fs::write(folder.join("THIRD-PARTY-LICENSES.txt"), licences::notices(workspace, &shipped)?)?;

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
    for clap in CLAPS {
        let mut player = Player::new(&folder.join(clap), &State::default(), Setup::default())?;
        let take = player.play(4800, &[(0, Event::NoteOn(Note::key(60), 1.0))], |_, _, _| 1.0)?;
        ensure!(take.channels[0].iter().any(|&sample| sample > 0.1), "{clap} is silent");
    }
    let mut command = Command::new(folder.join(format!("stickpoint{EXE_SUFFIX}")));
    command.args(["render", "soft-pluck", "-o", "note.wav"]).current_dir(&scratch).run()?;
    let wav = hound::WavReader::open(scratch.join("note.wav"))?;
    ensure!(wav.duration() > 0, "the command rendered nothing");
    Ok(())
}

/// Compiled apart from the plugins, so that it does not take in their framework and editor.
fn add_command(workspace: &Workspace, build: Build, folder: &Path) -> Result<()> {
    build.compile(workspace, &[COMMAND_PACKAGE])?;
    let file = format!("stickpoint{EXE_SUFFIX}");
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
