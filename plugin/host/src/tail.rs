//! For how long a sound may go on after its input, which hosts also ask while no audio runs.
//!
//! The answers come from an engine of their own, since the audio thread may be using the real one.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};
use std::sync::{Arc, Mutex};

use stickpoint_engine::{Block, Engine, Event, Note, Output, Status, Tempo, TimeMap, Transport};
use stickpoint_library::lock;
use stickpoint_sound::{Document, Param, Product, Settings, Slot, SlotId};

use super::threads::Threads;

/// A release is timed at this sample rate, at which minutes take milliseconds.
const TRIAL_RATE: f64 = 1000.0;
const TRIAL_BLOCK: usize = 1000;
/// A release that lasts longer counts as endless.
const LONGEST_SECONDS: f64 = 600.0;
/// Hosts ask before they tell their tempo, and few go below this one.
const SLOWEST_TEMPO: f64 = 20.0;
/// Landing on the beat rounds a ramp to whole passes, which slows it by at most this much.
const LANDING_STRETCH: f64 = 1.5;

/// All that a tail depends on.
#[derive(Clone, PartialEq)]
pub struct Sound {
    pub product: Product,
    pub settings: Settings,
    pub document: Document,
    pub sample_rate: f64,
}

impl Sound {
    pub fn status_at_rest(&self) -> Status {
        self.engine(&self.settings, self.sample_rate).status()
    }

    /// In samples, whichever slot plays and for however long its key is held. `u32::MAX` is endless.
    pub fn longest_tail(&self) -> u32 {
        let drawn = SlotId::ALL.into_iter().filter(|&slot| !self.document[slot].is_empty());
        let variants = drawn.map(|slot| self.with_only(slot)).chain([self.settings.clone()]);
        let tail = |settings: Settings| match self.product {
            // The cast saturates.
            Product::Instrument => {
                (self.release_seconds(settings) * self.sample_rate).ceil() as u32
            }
            Product::Effect => match self.engine(&settings, self.sample_rate).status() {
                Status::Idle => 0,
                Status::Tail(samples) => samples,
                Status::Active => u32::MAX,
            },
        };
        variants.map(tail).max().unwrap_or(0)
    }

    fn with_only(&self, slot: SlotId) -> Settings {
        let mut settings = self.settings.clone();
        for param in [Param::Slot, Param::MorphSlot] {
            settings.set(param, slot.number() as f64);
        }
        settings
    }

    /// Plays the shortest note at the slowest speed of the accelerando, until its voice ends. A steady
    /// lane keeps its own speed.
    fn release_seconds(&self, mut settings: Settings) -> f64 {
        let (mut document, mut stretch) = (self.document.clone(), 1.0);
        for slot in [Param::Slot, Param::MorphSlot].map(|param| settings.slot(param)) {
            let played = self.document.settings_of(slot, &settings);
            if played.is_on(Param::AccelLand) || played.is_on(Param::AccelEndsOn) {
                stretch = LANDING_STRETCH;
            }
            if !document[slot].own.is_empty() {
                for (param, value) in slowest_ramp(&played) {
                    document[slot].own.set(param, Some(value));
                }
            }
        }
        for (param, value) in slowest_ramp(&settings) {
            settings.set(param, value);
        }
        settings.set(Param::SlotKeys, Param::SlotKeys.spec().default);
        let (mut engine, note) = (self.engine(&settings, TRIAL_RATE), Note::midi(0, 60));
        engine.set_document(&document);
        let mut events = [Event::NoteOn { note, velocity: 1.0 }, Event::NoteOff { note }]
            .into_iter()
            .enumerate();
        let transport = Transport { tempo: Some(SLOWEST_TEMPO), ..Transport::default() };
        let mut samples = [0.0; TRIAL_BLOCK];
        for start in (0..(LONGEST_SECONDS * TRIAL_RATE) as usize).step_by(TRIAL_BLOCK) {
            let (block, mut end) =
                (Block { channels: &mut [&mut samples], sidechain: &[], transport }, None);
            engine.process(block, &mut events, &mut |sample, output| {
                if matches!(output, Output::VoiceEnded(_)) {
                    end = Some(start + sample + 1);
                }
            });
            if let Some(end) = end {
                return stretch * end as f64 / TRIAL_RATE;
            }
        }
        f64::INFINITY
    }

    fn engine(&self, settings: &Settings, sample_rate: f64) -> Engine {
        let mut engine = Engine::new(self.product, sample_rate, Arc::default());
        engine.set_settings(settings);
        engine.set_document(&self.document);
        engine
    }
}

/// The values with which a slot that plays with `settings` keeps to its slowest speed for ever.
fn slowest_ramp(settings: &Settings) -> [(Param, f64); 4] {
    let tempo = Tempo { bpm: SLOWEST_TEMPO as f32, is_fallback: false, beats_per_bar: 4.0 };
    // A slot without lanes does not land, which depends on the tempo and is allowed for by itself.
    let slowest = TimeMap::of(Product::Instrument, &Slot::default(), settings, tempo).slowest();
    [
        (Param::AccelStart, slowest),
        (Param::AccelEnd, slowest),
        (Param::AccelLand, 0.0),
        (Param::AccelStops, 0.0),
    ]
}

/// The longest tail, for a VST3 host that may ask often, and on any thread.
pub struct LongestTail {
    pub threads: Threads,
    /// Never touched by the audio thread.
    last: Mutex<Option<(Sound, u32)>>,
    changes: AtomicU32,
    /// The last answer, with the count of changes before it in the upper half.
    known: AtomicU64,
    is_wanted: AtomicBool,
}

impl LongestTail {
    pub fn new() -> Self {
        let (last, changes, is_wanted) = Default::default();
        Self { threads: Threads::new(), last, changes, known: u64::MAX.into(), is_wanted }
    }

    pub fn note_change(&self) {
        self.changes.fetch_add(1, SeqCst);
    }

    /// The audio thread cannot work it out. After a change it says that the tail is endless, which
    /// cuts nothing off, until another thread has done so.
    pub fn of(&self, sound: impl FnOnce() -> Sound) -> u32 {
        if self.threads.is_audio_thread() {
            let known = self.known.load(SeqCst);
            let is_stale = (known >> 32) as u32 != self.changes.load(SeqCst);
            self.is_wanted.store(is_stale, SeqCst);
            return if is_stale { u32::MAX } else { known as u32 };
        }
        let mut last = lock(&self.last);
        let (changes, sound) = (self.changes.load(SeqCst), sound());
        last.take_if(|(last, _)| *last != sound);
        let &mut (_, samples) = last.get_or_insert_with(|| (sound.clone(), sound.longest_tail()));
        self.known.store(u64::from(changes) << 32 | u64::from(samples), SeqCst);
        samples
    }

    /// Whether the audio thread has gone without an answer since the last call.
    pub fn take_request(&self) -> bool {
        self.is_wanted.load(SeqCst) && self.is_wanted.swap(false, SeqCst)
    }
}

#[cfg(test)]
mod tests {
    use stickpoint_sound::Lane;

    use super::*;

    #[test]
    fn a_slots_own_ramp_lengthens_the_tail() {
        let (product, third) = (Product::Instrument, SlotId::ALL[2]);
        let mut document = Document::initial(product);
        document[third] = document[SlotId::FIRST].clone();
        document[third][Lane::Amp] = "(0, 1) | (2, 0, bend:0)".parse().ok();
        // A short note ends before this ramp has slowed down, but a long one does not.
        document[third].own =
            [(Param::AccelEnd, 0.25), (Param::AccelLength, 256.0)].into_iter().collect();
        let sound = Sound { product, settings: Settings::default(), document, sample_rate: 1000.0 };
        assert!((8000..9000).contains(&sound.longest_tail()), "{}", sound.longest_tail());
    }
}
