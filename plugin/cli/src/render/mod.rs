//! `stickpoint render`.

mod idle;
mod input;
mod options;
mod progress;
mod sound;
mod wav_writer;

use std::fs::File;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, bail, ensure};
pub use options::Options;
use stickpoint_engine::Tempo;
use stickpoint_library::files::PendingFile;
use stickpoint_library::midi::{self, Roll};
use stickpoint_library::{Player, Preset, Sequence};
use stickpoint_sound::{Param, Product};

use self::input::Input;
use self::options::Bits;
use self::progress::Progress;
use self::wav_writer::WavWriter;
use crate::console::{self, could_not};

/// How long voices may ring on when no tail is given.
const LONGEST_TAIL_SECONDS: f64 = 120.0;

/// A cue may lie years into a song, and to play up to it would take days.
const LONGEST_CUED_SECONDS: f64 = 86_400.0;
/// No size bounds a MIDI file's length, as it does a WAV's. This is the longest hold and tail together.
const LONGEST_MIDI_DAYS: f64 = 2.0;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn run(options: &Options) -> Result<()> {
    let sources = [&options.midi, &options.input, &options.sidechain];
    for source in
        sources.into_iter().flatten().chain([&options.preset]).chain(options.changes.sources())
    {
        let is_source = source.is_file()
            && options.output.is_file()
            && same_file::is_same_file(source, &options.output).unwrap_or(false);
        ensure!(!is_source, "the output would replace {}, which is read", source.display());
    }
    let (product, preset) = sound::load(options)?;
    let midi_bytes;
    let sequence = match &options.midi {
        Some(path) => {
            midi_bytes = console::read_argument(path).with_context(|| could_not("read", path))?;
            midi::read(&midi_bytes).with_context(|| could_not("read", path))?
        }
        None => {
            let hold = options.hold.map_or_else(|| usual_hold(options, product, &preset), Ok)?;
            Sequence::one_note(options.key(), options.velocity.unwrap_or(127), hold, options.bpm())
        }
    };
    let render = Render::prepare(options, product, &preset, sequence)?;
    let is_mono = render.input.as_ref().is_some_and(|input| input.audio.channels() == 1);
    idle::tell(options, product, &preset, is_mono);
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

/// In seconds.
fn usual_hold(options: &Options, product: Product, preset: &Preset) -> Result<f64> {
    Ok(match options.input {
        Some(_) => f64::INFINITY,
        None if options.writes_midi() => {
            let tempo = Tempo { bpm: options.bpm() as f32, is_fallback: false, beats_per_bar: 4.0 };
            let mut roll = Roll { product, preset: preset.clone(), tempo, key: options.key() };
            if let Some(slot) = preset.settings.slot_of_key(options.key()) {
                roll.preset.settings.set(Param::Slot, slot.number() as f64);
            }
            let [_, end] = roll.seconds();
            ensure!(
                end <= LONGEST_CUED_SECONDS || preset.end_of_cues(product).is_none(),
                "the cues of {} end more than a day into the song; give a length with --hold",
                preset.name
            );
            end
        }
        None => 1.0,
    })
}

struct Render<'a> {
    options: &'a Options,
    player: Player<'a>,
    input: Option<Input<'a>>,
    sidechain: Option<Input<'a>>,
    sample_rate: u32,
    /// The length, but for what the voices ring on. An input's is only sure at its end.
    frames: u64,
    has_more_input: bool,
    /// The beat by which each cue has played once.
    last_cue: Option<f64>,
}

impl<'a> Render<'a> {
    fn prepare(
        options: &'a Options,
        product: Product,
        preset: &Preset,
        sequence: Sequence<'a>,
    ) -> Result<Self> {
        let input = options.input.as_deref().map(|path| Input::open(path, None)).transpose()?;
        let (sample_rate, seconds) = match &input {
            Some(Input { audio, .. }) => (audio.sample_rate(), audio.seconds().unwrap_or(0.0)),
            None => (options.sample_rate, sequence.seconds),
        };
        let sidechain =
            options.sidechain.as_deref().map(|path| Input::open(path, Some(sample_rate)));
        let start = if options.writes_midi() { Player::recording_midi } else { Player::new };
        let player = start(product, preset, sequence, sample_rate);
        Ok(Self {
            options,
            frames: player.frame_at(seconds + options.tail.unwrap_or(0.0)),
            player,
            has_more_input: input.is_some(),
            last_cue: preset
                .heard_cues(product)
                .filter_map(|cue| Some(cue.time_from(0.0)?.end))
                .reduce(f64::max),
            input,
            sidechain: sidechain.transpose()?,
            sample_rate,
        })
    }

    /// Returns the peak.
    fn write(mut self, mut file: &File) -> Result<f32> {
        let failed = || could_not("write", &self.options.output);
        let channel_count = self.input.as_ref().map_or(2, |input| input.audio.channels());
        let open = || WavWriter::new(file, channel_count, self.sample_rate, self.options.bits);
        let mut wav = (!self.options.writes_midi()).then(open).transpose().with_context(failed)?;
        let max_frames = match &wav {
            Some(wav) => wav.max_frames(),
            None => self.player.frame_at(LONGEST_MIDI_DAYS * 86_400.0),
        };
        let mut progress = Progress::new(self.frames);
        let mut buffers = [[[0.0; Player::BLOCK]; 2]; 2];
        while let Some(end) = self.next_end(max_frames)? {
            ensure!(!IS_INTERRUPTED.load(Ordering::Relaxed), "interrupted; nothing was written");
            let len = self.player.prepare(end);
            let [mut main, mut side] =
                buffers.each_mut().map(|pair| pair.each_mut().map(|buffer| &mut buffer[..len]));
            for (source, channels) in
                [(&mut self.input, &mut main), (&mut self.sidechain, &mut side)]
            {
                source.as_mut().map(|source| source.read(channels)).transpose()?;
            }
            // As in a DAW, what the lookahead puts before the sound is left out.
            let early = self.player.latency().saturating_sub(self.player.frame()).min(len as u64);
            self.player.render(&mut main[..channel_count], &side.map(|channel| &*channel));
            let main = main.map(|channel| &mut channel[early as usize..]);
            wav.iter_mut()
                .try_for_each(|wav| wav.write(&main[..channel_count]))
                .with_context(failed)?;
            progress.show(self.player.frame());
        }
        drop(progress);
        self.input.iter().chain(&self.sidechain).for_each(Input::tell_notes);
        if self.rings_on() && !self.player.is_over() {
            console::tell("note: the sound was cut off while it still rang; give a longer --tail");
        }
        self.tell_of_unplayed_cues();
        if let Some(wav) = wav {
            return wav.finish().with_context(failed);
        }
        let bytes = self.player.into_midi_file().with_context(failed)?;
        file.write_all(&bytes).with_context(failed).map(|()| 0.0)
    }

    fn tell_of_unplayed_cues(&self) {
        let beat = self.player.beat();
        // The song's length is rounded to samples.
        if let Some(last) = self.last_cue.filter(|&last| last > beat + 0.01) {
            console::tell(format_args!(
                "note: the song ends at beat {beat:.1}, but its cues go on to beat {last}"
            ));
        }
    }

    fn rings_on(&self) -> bool {
        self.input.is_none() && self.options.tail.is_none() && !self.options.writes_midi()
    }

    /// The frame that the next block must not pass, or `None` when all is rendered.
    fn next_end(&mut self, max_frames: u64) -> Result<Option<u64>> {
        let (frame, mut input_end) = (self.player.frame(), None);
        if let Some(input) = self.input.as_mut().filter(|_| self.has_more_input) {
            input_end =
                Some(frame + input.available(Player::BLOCK)? as u64).filter(|&end| end > frame);
            self.has_more_input = input_end.is_some();
            if !self.has_more_input {
                self.frames = frame + self.player.frame_at(self.options.tail.unwrap_or(0.0));
                if self.options.midi.is_none() && self.options.hold.is_none() {
                    self.player.let_go();
                }
            }
        }
        let frames = self.frames.max(input_end.unwrap_or(0));
        if frames > max_frames {
            let seconds = frames / u64::from(self.sample_rate);
            if self.options.writes_midi() {
                bail!(
                    "{seconds} seconds are more than the {LONGEST_MIDI_DAYS} days that a MIDI file may last"
                );
            }
            bail!("{seconds} seconds of sound are more than the 4 GiB that a WAV file holds");
        }
        let rings = self.rings_on() && !(frame >= frames && self.player.is_over());
        let ring = if rings { self.player.frame_at(LONGEST_TAIL_SECONDS) } else { 0 };
        let end = max_frames.min(frames + ring) + self.player.latency();
        Ok(input_end.or(Some(end)).filter(|&end| end > frame))
    }
}
