//! What passes between the audio thread and an open editor or a saved project, without locks.

mod listening;
mod played;
mod position;
mod ring_buffer;

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};

use atomic_float::AtomicF32;
use crossbeam_channel::{Receiver, Sender, bounded};
use stickpoint_sound::{FALLBACK_TEMPO, Lane, MAX_VOICES, PerLane, SlotId};

use self::listening::Listening;
pub use self::listening::{Detection, HIT_SAMPLES};
pub use self::played::PlayedSlot;
pub use self::position::Position;
use self::position::SharedPosition;
pub use self::ring_buffer::Excerpt;
use crate::Tempo;
use crate::context::ChosenSlot;

const TRACE_CAPACITY: usize = 2048;
const PLAYED_CAPACITY: usize = 256;
const AUDITION_CAPACITY: usize = 256;
/// -80 dB. A noise floor below it must not keep the editor repainting.
const QUIETEST_SHOWN_PEAK: f32 = 1e-4;

/// Where a voice is on a lane, in the envelope's own coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Playhead {
    pub slot: SlotId,
    pub x: f32,
    pub y: f32,
}

/// The effect's signal over a millisecond or so.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trace {
    /// Where each lane was at the end of it, or `None` if the lane was off or at rest.
    pub x: PerLane<Option<f32>>,
    pub input_peak: f32,
    pub output_peak: f32,
}

/// A key of the editor's keyboard, or the effect's trigger button (any key).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Audition {
    pub key: u8,
    pub is_down: bool,
}

/// The audio thread calls the `report_…` methods, `take_news` and `next_audition`; the editor calls the rest.
pub struct Monitor {
    is_watched: AtomicBool,
    /// Something has changed that the editor shows.
    has_news: AtomicBool,
    bpm: AtomicF32,
    is_fallback_tempo: AtomicBool,
    beats_per_bar: AtomicF32,
    notes: AtomicU32,
    triggers: AtomicU32,
    peaks: [AtomicF32; 2],
    is_mono: AtomicBool,
    /// The number of the slot that plays, or 0 until one is reported.
    slot: AtomicUsize,
    morph: AtomicF32,
    /// The numbers of a [`ChosenSlot`], a byte each, or 0.
    chosen_slot: AtomicUsize,
    voices: AtomicUsize,
    /// `x`, `y` and the slot; `x` is NaN where there is no playhead.
    playheads: [PerLane<[AtomicF32; 3]>; MAX_VOICES],
    traces: (Sender<Trace>, Receiver<Trace>),
    auditions: (Sender<Audition>, Receiver<Audition>),
    played: (Sender<PlayedSlot>, Receiver<PlayedSlot>),
    listening: Listening,
    position: SharedPosition,
}

impl Default for Monitor {
    fn default() -> Self {
        Self {
            is_watched: AtomicBool::new(false),
            has_news: AtomicBool::new(false),
            bpm: AtomicF32::new(FALLBACK_TEMPO as f32),
            is_fallback_tempo: AtomicBool::new(true),
            beats_per_bar: AtomicF32::new(4.0),
            notes: AtomicU32::new(0),
            triggers: AtomicU32::new(0),
            peaks: Default::default(),
            is_mono: AtomicBool::new(false),
            slot: AtomicUsize::new(0),
            morph: AtomicF32::new(0.0),
            chosen_slot: AtomicUsize::new(0),
            voices: AtomicUsize::new(0),
            playheads: std::array::from_fn(|_| Default::default()),
            traces: bounded(TRACE_CAPACITY),
            auditions: bounded(AUDITION_CAPACITY),
            played: bounded(PLAYED_CAPACITY),
            listening: Listening::new(),
            position: SharedPosition::new(),
        }
    }
}

impl Monitor {
    /// The audio is measured and recorded only while an editor watches.
    pub fn set_watched(&self, is_watched: bool) {
        if is_watched {
            self.listening.allocate_buffers();
        }
        self.is_watched.store(is_watched, Relaxed);
    }

    pub fn is_watched(&self) -> bool {
        self.is_watched.load(Relaxed)
    }

    pub fn tempo(&self) -> Tempo {
        Tempo {
            bpm: self.bpm.load(Relaxed),
            is_fallback: self.is_fallback_tempo.load(Relaxed),
            beats_per_bar: self.beats_per_bar.load(Relaxed),
        }
    }

    /// Whether the output has one channel.
    pub fn is_mono(&self) -> bool {
        self.is_mono.load(Relaxed)
    }

    /// How many note-ons the host has sent, whether or not they passed the effect's filters.
    pub fn notes(&self) -> u32 {
        self.notes.load(Relaxed)
    }

    /// How often the envelopes have been triggered, by any source.
    pub fn triggers(&self) -> u32 {
        self.triggers.load(Relaxed)
    }

    /// The slot and the morph amount of the newest note or trigger, or of the next if none sounds.
    pub fn playing(&self) -> Option<(SlotId, f32)> {
        Some((SlotId::new(self.slot.load(Relaxed))?, self.morph.load(Relaxed)))
    }

    /// What a project saves beside the parameters.
    pub fn chosen_slot(&self) -> Option<ChosenSlot> {
        let numbers = self.chosen_slot.load(Relaxed);
        Some(ChosenSlot {
            slot: SlotId::new(numbers >> 8)?,
            parameter: SlotId::new(numbers & 255)?,
        })
    }

    /// For the audio thread, and for a project that is loaded.
    pub fn set_chosen_slot(&self, chosen: Option<ChosenSlot>) {
        let numbers =
            chosen.map_or(0, |chosen| chosen.slot.number() << 8 | chosen.parameter.number());
        self.chosen_slot.store(numbers, Relaxed);
    }

    /// The left and right output peaks since the last call.
    pub fn take_peaks(&self) -> [f32; 2] {
        self.peaks.each_ref().map(|peak| peak.swap(0.0, Relaxed))
    }

    pub fn playheads(&self, lane: Lane) -> impl Iterator<Item = Playhead> {
        let voices = self.playheads.iter().take(self.voices.load(Relaxed));
        voices
            .map(move |lanes| lanes[lane].each_ref().map(|part| part.load(Relaxed)))
            .filter(|[x, ..]| !x.is_nan())
            .filter_map(|[x, y, slot]| Some(Playhead { slot: SlotId::new(slot as usize)?, x, y }))
    }

    /// The traces since the last call, oldest first.
    pub fn take_traces(&self) -> impl Iterator<Item = Trace> {
        self.traces.1.try_iter()
    }

    /// Dropped if the host is not processing and the queue has filled up.
    pub fn audition(&self, audition: Audition) {
        // Half the queue is kept for key-ups, so that no note can hang.
        if !audition.is_down || self.auditions.0.len() < AUDITION_CAPACITY / 2 {
            let _ = self.auditions.0.try_send(audition);
        }
    }

    pub fn next_audition(&self) -> Option<Audition> {
        if self.auditions.1.is_empty() { None } else { self.auditions.1.try_recv().ok() }
    }

    /// Whether anything has been reported since the last call that needs a new frame.
    pub fn take_news(&self) -> bool {
        self.has_news.load(Relaxed) && self.has_news.swap(false, Relaxed)
    }

    pub fn report_tempo(&self, tempo: Tempo) {
        self.note_news(tempo != self.tempo());
        self.bpm.store(tempo.bpm, Relaxed);
        self.is_fallback_tempo.store(tempo.is_fallback, Relaxed);
        self.beats_per_bar.store(tempo.beats_per_bar, Relaxed);
    }

    pub fn report_playing(&self, slot: SlotId, morph: f32) {
        self.note_news(self.playing() != Some((slot, morph)));
        self.slot.store(slot.number(), Relaxed);
        self.morph.store(morph, Relaxed);
    }

    pub fn report_channels(&self, count: usize) {
        self.note_news(self.is_mono.swap(count == 1, Relaxed) != (count == 1));
    }

    pub fn report_note(&self) {
        self.notes.fetch_add(1, Relaxed);
        self.note_news(true);
    }

    pub fn report_trigger(&self) {
        self.triggers.fetch_add(1, Relaxed);
        self.note_news(true);
    }

    pub fn report_peaks(&self, peaks: [f32; 2]) {
        self.note_news(peaks.iter().any(|&peak| peak > QUIETEST_SHOWN_PEAK));
        for (held, peak) in self.peaks.iter().zip(peaks) {
            // A race with `take_peaks` only shows a peak for one more frame.
            held.store(held.load(Relaxed).max(peak), Relaxed);
        }
    }

    pub fn report_playheads(&self, voices: impl Iterator<Item = PerLane<Option<Playhead>>>) {
        let mut count = 0;
        for (cells, lanes) in self.playheads.iter().zip(voices) {
            for ([x, y, slot], playhead) in cells.values().zip(lanes.values()) {
                x.store(playhead.map_or(f32::NAN, |playhead| playhead.x), Relaxed);
                y.store(playhead.map_or(0.0, |playhead| playhead.y), Relaxed);
                slot.store(playhead.map_or(0.0, |playhead| playhead.slot.number() as f32), Relaxed);
            }
            count += 1;
        }
        self.note_news(self.voices.swap(count, Relaxed) + count > 0);
    }

    /// Dropped if the editor has fallen behind.
    pub fn report_trace(&self, trace: Trace) {
        let _ = self.traces.0.try_send(trace);
    }

    fn note_news(&self, is_news: bool) {
        if is_news {
            self.has_news.store(true, Relaxed);
        }
    }
}
