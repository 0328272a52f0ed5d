//! `cargo xtask`: the commands that build, test and ship Stickpoint, one a file.

mod bench;
mod bundle;
mod cross;
mod daws;
mod demo;
mod install;
mod licences;
mod lint;
mod mac_bundle;
mod package;
mod patches;
mod play;
mod python;
mod system;
mod test;
mod windows;
mod workspace;

use std::process::ExitCode;

use anyhow::{Result, bail};

use bundle::Build;
use workspace::{Run, Workspace};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  demo [FILE]            Play a short song through the built plugins into a WAV file
  bundle                 Build the CLAP and VST3 bundles into target/bundled
  bundle --universal     The same for both Intel and Apple silicon (macOS)
  bundle --debug         Bundles that abort if the audio thread allocates, in target/debug/bundled
  install                Build the bundles and copy them to your plugin folders
  play [ARGUMENTS]       Open the instrument without a DAW
  package                Make an archive of the bundles, the command and the licences
  test                   Set up what the tests need, and run them all
  bench                  Time the generator and the plugins beside Csound and SuperCollider
  bench --instructions   Only count the instructions of the dearest blocks, with valgrind
  ardour                 Save, reopen and export a project in Ardour (Linux)
  qtractor               Play and record a build in Qtractor (Linux)
  windows [--release]    Build for Windows into target/cross/bundled, and test under Wine (Debian)
  arm                    Run the core's and the engine's tests on an emulated ARM (Debian)
  macos                  Check the types of the code and its tests for macOS (Debian)
  lint                   Check formatting, lints and types
  patched ARGUMENTS      Run a Cargo command with our patches to the dependencies
  patch diff [NAME]      Show a patch, a crate's or all of them, with the lines around them
  patch edit CRATE NAME  Make a copy of a dependency in which to write a patch
  patch save CRATE NAME  Turn that copy into patches/CRATE/NAME.patch";

fn main() -> ExitCode {
    let result = patches::clippy::wrap_compiler().unwrap_or_else(|| {
        let arguments: Vec<String> = std::env::args().skip(1).collect();
        run(&Vec::from_iter(arguments.iter().map(String::as_str))).map(|()| ExitCode::SUCCESS)
    });
    result.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

fn run(arguments: &[&str]) -> Result<()> {
    let workspace = &Workspace::enter()?;
    match arguments {
        [] | ["help" | "--help" | "-h"] | [_, "--help" | "-h"] => println!("{USAGE}"),
        ["demo"] => demo::run(workspace, &workspace.target.join("demo.wav"))?,
        ["demo", file] => demo::run(workspace, &workspace.started_in.join(file))?,
        ["bundle"] | ["bundle", "--release"] => drop(bundle::run(workspace, Build::Release)?),
        ["bundle", "--universal"] => drop(bundle::run(workspace, Build::Universal)?),
        ["bundle", "--debug"] => drop(bundle::run(workspace, Build::Debug)?),
        ["install"] => install::run(workspace)?,
        ["play", arguments @ ..] => play::run(workspace, arguments)?,
        ["package"] => package::run(workspace)?,
        ["test"] => test::run(workspace)?,
        ["bench"] => bench::run(workspace)?,
        ["bench", "--instructions"] => bench::count_instructions(workspace)?,
        ["lint"] => lint::run(workspace)?,
        ["ardour"] => daws::run(workspace, &daws::ARDOUR)?,
        ["qtractor"] => daws::run(workspace, &daws::QTRACTOR)?,
        ["windows", "--release", tests @ ..] => windows::run(workspace, true, tests)?,
        ["windows", tests @ ..] => windows::run(workspace, false, tests)?,
        ["arm", tests @ ..] => cross::arm(workspace, tests)?,
        ["macos"] => cross::macos(workspace)?,
        ["patched", subcommand, arguments @ ..] => {
            let mut cargo = patches::cargo(workspace, subcommand)?;
            cargo.args(arguments).current_dir(&workspace.started_in).run()?;
        }
        ["patch", "diff"] => patches::diff::show(None)?,
        ["patch", "diff", name] => patches::diff::show(Some(name))?,
        ["patch", "diff", package, name] => {
            patches::diff::show(Some(&format!("{package}/{name}")))?
        }
        ["patch", "edit", package, name] => patches::authoring::edit(workspace, package, name)?,
        ["patch", "save", package, name] => patches::authoring::save(workspace, package, name)?,
        _ => bail!("`{}` is not a command\n\n{USAGE}", arguments.join(" ")),
    }
    Ok(())
}
