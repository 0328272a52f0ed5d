//! `stickpoint render`.

mod options;
mod player;
mod progress;
mod wav_writer;

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};
pub use options::Options;
use stickpoint_library::audio::WavReader;
use stickpoint_library::files::PendingFile;
use stickpoint_library::{Preset, Song, midi, product_id};
use stickpoint_sound::{Param, Product, TriggerSource};

use self::options::Bits;
use self::player::{BLOCK, Player};
use self::progress::Progress;
use self::wav_writer::WavWriter;
use crate::console::{self, could_not};
use crate::presets;

/// How long voices may ring on when no tail is given.
const LONGEST_TAIL_SECONDS: f64 = 120.0;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn run(options: &Options) -> Result<()> {
    let sources = [&options.midi, &options.input, &options.sidechain];
    for source in sources.into_iter().flatten().chain([&options.preset]) {
        let is_source = source.is_file()
            && options.output.is_file()
            && same_file::is_same_file(source, &options.output).unwrap_or(false);
        ensure!(!is_source, "the output would replace {}, which is read", source.display());
    }
    let render = Render::prepare(options)?;
    // Without the handler, the draft would stay behind.
    ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Ordering::Relaxed))?;
    let failed = || could_not("write", &options.output);
    let draft = PendingFile::new(&options.output).with_context(failed)?;
    let peak = render.write(draft.file())?;
    draft.commit(true).with_context(failed)?;
    if peak > 1.0 {
        let state = if options.bits == Bits::Float32 { "above full scale" } else { "clipped" };
        let decibels = 20.0 * peak.log10();
        console::tell(format_args!(
            "note: the peak is {state}, at {decibels:+.1} dB; lower it with --set gain=…"
        ));
    }
    Ok(())
}

struct Render<'a> {
    options: &'a Options,
    player: Player,
    input: Option<Input<'a>>,
    sidechain: Option<Input<'a>>,
    sample_rate: u32,
    /// The length, but for what the voices ring on.
    frames: u64,
}

impl<'a> Render<'a> {
    fn prepare(options: &'a Options) -> Result<Self> {
        let input = options.input.as_deref().map(Input::open).transpose()?;
        let sidechain = options.sidechain.as_deref().map(Input::open).transpose()?;
        let product = if input.is_some() { Product::Effect } else { Product::Instrument };
        let sample_rate =
            input.as_ref().map_or(options.sample_rate, |input| input.wav.sample_rate());
        if let Some(rate) = sidechain.as_ref().map(|sidechain| sidechain.wav.sample_rate()) {
            ensure!(
                rate == sample_rate,
                "the sidechain is at {rate} Hz, but the input at {sample_rate} Hz"
            );
        }
        let input_seconds =
            input.as_ref().map(|input| input.wav.frames() as f64 / f64::from(sample_rate));
        let song = match &options.midi {
            Some(path) => (console::read_argument(path).map_err(Into::into))
                .and_then(|bytes| midi::read(&bytes))
                .with_context(|| could_not("read", path))?,
            None => {
                let hold = options.hold.or(input_seconds).unwrap_or(1.0);
                Song::one_note(options.note, options.velocity, hold, options.tempo)
            }
        };
        let seconds = input_seconds.unwrap_or(song.seconds) + options.tail.unwrap_or(0.0);
        let player = Player::new(product, &load_preset(options, product)?, song, sample_rate);
        Ok(Self {
            options,
            frames: player.frame_at(seconds),
            player,
            input,
            sidechain,
            sample_rate,
        })
    }

    /// Returns the peak.
    fn write(mut self, file: &File) -> Result<f32> {
        let failed = || could_not("write", &self.options.output);
        let channel_count = self.input.as_ref().map_or(2, |input| input.wav.channels());
        let mut output = WavWriter::new(file, channel_count, self.sample_rate, self.options.bits)
            .with_context(failed)?;
        ensure!(
            self.frames <= output.max_frames(),
            "{} seconds of sound are more than the 4 GiB that a WAV file holds",
            self.frames / u64::from(self.sample_rate)
        );
        let rings_on = self.input.is_none() && self.options.tail.is_none();
        let ring = if rings_on { self.player.frame_at(LONGEST_TAIL_SECONDS) } else { 0 };
        let end = output.max_frames().min(self.frames + ring);
        let mut progress = Progress::new(self.frames);
        let mut buffers = [[[0.0; BLOCK]; 2]; 2];
        while self.player.frame() < end
            && !(self.player.frame() >= self.frames && self.player.is_over())
        {
            ensure!(!IS_INTERRUPTED.load(Ordering::Relaxed), "interrupted; nothing was written");
            let len = self.player.prepare(end);
            let [mut main, mut side] =
                buffers.each_mut().map(|pair| pair.each_mut().map(|buffer| &mut buffer[..len]));
            for (source, channels) in
                [(&mut self.input, &mut main), (&mut self.sidechain, &mut side)]
            {
                source.as_mut().map(|source| source.read(channels)).transpose()?;
            }
            self.player.render(&mut main[..channel_count], &side.map(|channel| &*channel));
            output.write(&main[..channel_count]).with_context(failed)?;
            progress.show(self.player.frame());
        }
        drop(progress);
        if rings_on && !self.player.is_over() {
            console::tell("note: the sound was cut off while it still rang; give a longer --tail");
        }
        output.finish().with_context(failed)
    }
}

fn load_preset(options: &Options, product: Product) -> Result<Preset> {
    let mut preset = presets::find(&options.preset, options.envelope.as_deref(), product)?;
    for &(param, value) in &options.set {
        let (spec, plugin) = (param.spec(), product_id(product));
        ensure!(spec.products.contains(&product), "the {plugin} has no parameter {}", spec.id);
        preset.settings.set(param, value);
    }
    // A render has no MIDI output, and an engine that sends controllers never falls idle.
    for controller in [Param::AmpCc, Param::FreqCc, Param::FilterCc] {
        preset.settings.set(controller, 0.0);
    }
    let wants_sidechain =
        preset.settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Sidechain;
    let advice = match (product, preset.suits(product)) {
        (Product::Instrument, false) => "was made for the effect, which needs --input",
        (Product::Effect, false) => "was made for the instrument, which plays without --input",
        (Product::Effect, true) if wants_sidechain && options.sidechain.is_none() => {
            "is triggered by the sidechain, which needs --sidechain"
        }
        _ => return Ok(preset),
    };
    console::tell(format_args!("note: {} {advice}", preset.name));
    Ok(preset)
}

/// A WAV file whose errors name it.
struct Input<'a> {
    path: &'a Path,
    wav: WavReader<BufReader<File>>,
}

impl<'a> Input<'a> {
    fn open(path: &'a Path) -> Result<Self> {
        let failed = || could_not("read", path);
        let file = BufReader::new(File::open(path).with_context(failed)?);
        Ok(Self { path, wav: WavReader::new(file).with_context(failed)? })
    }

    fn read(&mut self, channels: &mut [&mut [f32]; 2]) -> Result<()> {
        let own = &mut channels[..self.wav.channels()];
        self.wav.read(own).with_context(|| could_not("read", self.path))
    }
}
