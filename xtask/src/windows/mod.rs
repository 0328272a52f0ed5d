//! `windows`: both plugins and the command, built for Windows on Debian and tested under Wine.

mod wine;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use self::wine::Wine;
use crate::bundle::{self, BUNDLES_VARIABLE, Build};
use crate::cross;
use crate::system::{self, Package};
use crate::workspace::{Run, Workspace, copy, make_empty_folder, remove};

const TARGET: &str = "x86_64-pc-windows-gnu";
const GCC: &str = "x86_64-w64-mingw32-gcc";

const TOOLS: &[Package] = &[
    Package { name: "gcc-mingw-w64-x86-64", probe: "command -v x86_64-w64-mingw32-gcc" },
    Package { name: "wine", probe: "command -v wine" },
    Package { name: "wine64", probe: "test -x /usr/lib/wine/wine64" },
    Package { name: "libgl1", probe: "ls /usr/lib/*/libGL.so.1" },
];

/// The same for every Cargo command, so that each dependency has one set of features.
const SELECTION: &str =
    "-p stickpoint-synth -p stickpoint-fx -p stickpoint-cli -p stickpoint-tests";

struct Windows<'a> {
    workspace: &'a Workspace,
    is_release: bool,
    /// Where Cargo puts what it builds.
    built: PathBuf,
    wine: Wine,
}

/// With `tests`, only those run: arguments for `cargo test`.
pub fn run(workspace: &Workspace, is_release: bool, tests: &[&str]) -> Result<()> {
    cross::require(&[TOOLS, system::DISPLAY].concat())?;
    let home = cross::folder(workspace);
    compile_startup_objects(workspace)?;
    let built = home.join(TARGET).join(if is_release { "release" } else { "debug" });
    let windows = Windows { workspace, is_release, built, wine: Wine::start(home.join("wine"))? };
    windows.build()?;
    windows.wine.set_scale(100)?;
    if !tests.is_empty() {
        return windows.test(tests);
    }
    cross::lint(workspace, TARGET, "--package stickpoint-host")?;
    let at_100 = windows.test(&["--test=clap", "--test=hosts", "--test=editor"]);
    let (presets, sound) = (windows.play_a_user_preset(), windows.compare_with_linux());
    windows.wine.set_scale(150)?;
    windows.test(&["--test=editor"]).and(at_100).and(presets).and(sound)
}

impl Windows<'_> {
    fn cargo(&self, subcommand: &str) -> Result<Command> {
        let mut cargo = cross::cargo(self.workspace, TARGET, &format!("{subcommand} {SELECTION}"))?;
        let startup = startup_folder(self.workspace);
        cargo.arg("--config").arg(format!(r#"target.{TARGET}.rustflags=["-L", {startup:?}]"#));
        // These do little in the tests, and compile much sooner unoptimised.
        for package in [r#""*""#, "stickpoint-library", "stickpoint-cli"] {
            cargo.arg("--config").arg(format!("profile.dev.package.{package}.opt-level=0"));
        }
        cargo.args(self.is_release.then_some("--release"));
        self.wine.enter(&mut cargo).env(BUNDLES_VARIABLE, self.bundles());
        Ok(cargo)
    }

    fn bundles(&self) -> PathBuf {
        cross::folder(self.workspace).join("bundled")
    }

    fn build(&self) -> Result<()> {
        self.cargo("build")?.args(["--lib", "--bins", "--examples"]).run()?;
        let profile = self.is_release.then(|| "--release".to_owned());
        let options = Vec::from_iter(profile.into_iter().chain([format!("--target={TARGET}")]));
        for package in bundle::PACKAGES {
            nice_plug_xtask::bundle(&cross::folder(self.workspace), package, &options, false)?;
        }
        copy(&self.built.join("stickpoint.exe"), &self.bundles().join("stickpoint.exe"))
    }

    fn test(&self, arguments: &[&str]) -> Result<()> {
        self.cargo("test --no-fail-fast")?.args(arguments).run()
    }

    /// The command finds a preset in the user's folder, and renders it.
    fn play_a_user_preset(&self) -> Result<()> {
        let data = self.wine.command("cmd").args(["/c", "echo %APPDATA%"]).read()?;
        let data = self.wine.command("winepath").arg(data.trim()).read()?;
        let folder = Path::new(data.trim()).join("Stickpoint/presets/instrument");
        make_empty_folder(&folder)?;
        let preset = fs::read_to_string("presets/kick.json")?.replace(r#""Kick""#, r#""Mine""#);
        fs::write(folder.join("Mine.json"), preset)?;
        let mut command = self.wine.command(self.built.join("stickpoint.exe"));
        command.args(["render", "Mine", "-o", "mine.wav"]).current_dir(&folder);
        command.env_remove("STICKPOINT_DATA_DIR").run()?;
        ensure!(
            fs::metadata(folder.join("mine.wav"))?.len() > 1000,
            "the command rendered nothing"
        );
        remove(&folder)
    }

    fn compare_with_linux(&self) -> Result<()> {
        let build = if self.is_release { Build::Release } else { Build::Debug };
        let (bundles, takes) = (bundle::run(self.workspace, build)?, self.built.join("linux.f32"));
        let mut linux = self.workspace.cargo("run -p stickpoint-tests --example same_sound record");
        linux.arg(&takes).env(BUNDLES_VARIABLE, bundles).run()?;
        let mut windows = self.wine.command(self.built.join("examples/same_sound.exe"));
        windows.arg("compare").arg(&takes).env(BUNDLES_VARIABLE, self.bundles()).run()
    }
}

fn startup_folder(workspace: &Workspace) -> PathBuf {
    cross::folder(workspace).join("windows-runtime")
}

/// The linker needs these, and Cargo does not build them with the standard library.
fn compile_startup_objects(workspace: &Workspace) -> Result<()> {
    let folder = startup_folder(workspace);
    fs::create_dir_all(&folder)?;
    for name in ["rsbegin", "rsend"] {
        let mut rustc = Command::new(cross::RUSTC);
        rustc.args(["--target", TARGET, "--emit=obj", "-o"]).arg(folder.join(format!("{name}.o")));
        rustc.arg(format!("{}/rtstartup/{name}.rs", cross::LIBRARY));
        rustc.env("RUSTC_BOOTSTRAP", "1").run()?;
    }
    Ok(())
}
