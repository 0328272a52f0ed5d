//! Where the host is in the song, and the song's bar lines.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, fence};

use atomic_float::AtomicF64;

use super::Monitor;
use crate::timeline::{Bar, Bars, MOST_RUNS};

/// The host's playhead.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    /// From the song's start.
    pub beat: f64,
    pub is_playing: bool,
}

pub(super) struct SharedPosition {
    beat: AtomicF64,
    is_playing: AtomicBool,
    /// A sequence lock on the meters: it is odd while they are being written.
    sequence: AtomicU32,
    count: AtomicUsize,
    /// The number, the start and the length of each meter's first bar.
    meters: Box<[[AtomicF64; 3]]>,
}

impl SharedPosition {
    pub fn new() -> Self {
        Self {
            beat: AtomicF64::new(0.0),
            is_playing: AtomicBool::new(false),
            sequence: AtomicU32::new(0),
            count: AtomicUsize::new(0),
            meters: (0..MOST_RUNS).map(|_| Default::default()).collect(),
        }
    }

    fn meters(&self) -> impl Iterator<Item = Bar> {
        self.meters.iter().take(self.count.load(Relaxed)).map(|cells| {
            let [number, start, length] = cells.each_ref().map(|cell| cell.load(Relaxed));
            Bar { number, start, length }
        })
    }
}

impl Monitor {
    pub fn position(&self) -> Position {
        let SharedPosition { beat, is_playing, .. } = &self.position;
        Position { beat: beat.load(Relaxed), is_playing: is_playing.load(Relaxed) }
    }

    /// The bar lines as the engine knows them. Until it has run, they are in the tempo's meter.
    pub fn bars(&self) -> Bars {
        loop {
            let before = self.position.sequence.load(Acquire);
            let bars = Bars::from_meters(self.position.meters());
            fence(Acquire);
            if before.is_multiple_of(2) && before == self.position.sequence.load(Relaxed) {
                return bars.unwrap_or_else(|| Bars::steady(self.tempo().beats_per_bar.into()));
            }
            std::thread::yield_now();
        }
    }

    /// Running on is no news: an editor that shows the playhead asks for its own frames.
    pub fn report_position(&self, position: Position) {
        let before = self.position();
        self.note_news(position != before && !(position.is_playing && before.is_playing));
        self.position.beat.store(position.beat, Relaxed);
        self.position.is_playing.store(position.is_playing, Relaxed);
    }

    pub fn report_bars(&self, bars: &Bars) {
        let shared = &self.position;
        if shared.meters().eq(bars.meters()) {
            return;
        }
        shared.sequence.fetch_add(1, Relaxed);
        fence(Release);
        for ([number, start, length], bar) in shared.meters.iter().zip(bars.meters()) {
            number.store(bar.number, Relaxed);
            start.store(bar.start, Relaxed);
            length.store(bar.length, Relaxed);
        }
        shared.count.store(bars.meters().count(), Relaxed);
        shared.sequence.fetch_add(1, Release);
        self.note_news(true);
    }
}
