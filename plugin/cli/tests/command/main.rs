//! Runs the built command as a user would.

mod convert;
mod cues;
mod fit;
mod imports;
mod midi;
mod notes;
mod presets;
mod render;
mod slots;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use hound::{SampleFormat, WavReader, WavSpec, WavWriter};
use tempfile::TempDir;

/// A working folder that is also the user's data folder.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// A second of a constant 0.5 at 48 kHz.
    fn put_constant(&self, name: &str, channels: u16, bits_per_sample: u16) {
        let spec = WavSpec {
            channels,
            sample_rate: 48_000,
            bits_per_sample,
            sample_format: SampleFormat::Int,
        };
        let mut writer = WavWriter::create(self.path(name), spec).unwrap();
        for _ in 0..48_000 * u32::from(channels) {
            writer.write_sample(1_i32 << (bits_per_sample - 2)).unwrap();
        }
        writer.finalize().unwrap();
    }

    fn files(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stickpoint"));
        command.args(arguments.split(' ')).current_dir(&self.0);
        command.env("STICKPOINT_DATA_DIR", self.0.path());
        command
    }

    /// Whether it succeeded, and its standard output and error.
    fn run(&self, arguments: &str) -> (bool, String, String) {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.success(), text(output.stdout), text(output.stderr))
    }

    #[track_caller]
    fn succeed(&self, arguments: &str) -> String {
        let (is_success, printed, told) = self.run(arguments);
        assert!(is_success, "{arguments}: {told}");
        printed
    }

    /// It must say `expected`, and leave no file behind.
    #[track_caller]
    fn fail(&self, arguments: &str, expected: &str) {
        let before = self.files();
        let (is_success, _, told) = self.run(arguments);
        assert!(!is_success && told.contains(expected), "{arguments}: {told}");
        assert_eq!(self.files(), before);
    }

    /// The first channel of what `render` writes.
    #[track_caller]
    fn render(&self, arguments: &str) -> Vec<f32> {
        self.succeed(&format!("render {arguments} -o out.wav"));
        let reader = WavReader::open(self.path("out.wav")).unwrap();
        let channels = usize::from(reader.spec().channels);
        reader.into_samples().step_by(channels).map(Result::unwrap).collect()
    }
}

/// The hertz of a steady tone at 48 kHz.
fn frequency(samples: &[f32]) -> f32 {
    let rises: Vec<_> =
        (1..samples.len()).filter(|&at| samples[at - 1] < 0.0 && samples[at] >= 0.0).collect();
    48_000.0 * (rises.len() - 1) as f32 / (rises[rises.len() - 1] - rises[0]) as f32
}
