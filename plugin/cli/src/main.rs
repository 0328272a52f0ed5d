//! The `stickpoint` command.

mod arguments;
mod changes;
mod console;
mod convert;
mod envelopes;
mod fit;
mod presets;
mod render;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// Renders Stickpoint's presets and converts envelopes, without a DAW.
#[derive(Parser)]
#[command(name = "stickpoint", version)]
enum Command {
    /// Play a note or a MIDI file on a preset, or shape an audio file with it
    Render(Box<render::Options>),
    /// Print a file's envelopes as JSON, a scorefile, SuperCollider text or a preset
    Convert(convert::Options),
    /// Make a preset that follows the level and the pitch of a recording
    Fit(fit::Options),
    /// List the factory's presets and your own
    Presets,
    /// Open the instrument in a window of its own
    #[command(disable_help_flag = true)]
    Play {
        /// Audio and MIDI options, which `stickpoint play --help` lists
        #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
        options: Vec<String>,
    },
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Render(options) => render::run(&options),
        Command::Convert(options) => convert::run(&options),
        Command::Fit(options) => fit::run(&options),
        Command::Presets => presets::list(),
        Command::Play { options } => play(options),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console::tell(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

#[cfg(feature = "play")]
fn play(options: Vec<String>) -> Result<()> {
    use nice_plug::wrapper::standalone::nice_export_standalone_with_args;
    use stickpoint_host::InstrumentPlugin;

    let arguments = std::iter::once("stickpoint play".to_owned()).chain(options);
    let has_run = nice_export_standalone_with_args::<InstrumentPlugin, _>(arguments);
    anyhow::ensure!(has_run, "the instrument could not be opened");
    Ok(())
}

#[cfg(not(feature = "play"))]
fn play(_: Vec<String>) -> Result<()> {
    anyhow::bail!(
        "this stickpoint was built without `play`: in the source folder, run `cargo xtask play` \
         or `cargo install --path plugin/cli --features play`"
    )
}
