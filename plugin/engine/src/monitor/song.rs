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

pub(super) struct Song {
    beat: AtomicF64,
    is_playing: AtomicBool,
    /// A sequence lock on the meters: it is odd while they are being written.
    sequence: AtomicU32,
    count: AtomicUsize,
    /// The number, the start and the length of each meter's first bar.
    meters: Box<[[AtomicF64; 3]]>,
}

impl Song {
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
        let Song { beat, is_playing, .. } = &self.song;
        Position { beat: beat.load(Relaxed), is_playing: is_playing.load(Relaxed) }
    }

    /// The bar lines as the engine knows them. Until it has run, they are in the tempo's meter.
    pub fn bars(&self) -> Bars {
        loop {
            let before = self.song.sequence.load(Acquire);
            let bars = Bars::from_meters(self.song.meters());
            fence(Acquire);
            if before.is_multiple_of(2) && before == self.song.sequence.load(Relaxed) {
                return bars.unwrap_or_else(|| Bars::steady(self.tempo().beats_per_bar.into()));
            }
            std::thread::yield_now();
        }
    }

    /// Running on is no news: an editor that shows the playhead asks for its own frames.
    pub fn report_position(&self, position: Position) {
        let before = self.position();
        self.note_news(position != before && !(position.is_playing && before.is_playing));
        self.song.beat.store(position.beat, Relaxed);
        self.song.is_playing.store(position.is_playing, Relaxed);
    }

    pub fn report_bars(&self, bars: &Bars) {
        let song = &self.song;
        if song.meters().eq(bars.meters()) {
            return;
        }
        song.sequence.fetch_add(1, Relaxed);
        fence(Release);
        for ([number, start, length], bar) in song.meters.iter().zip(bars.meters()) {
            number.store(bar.number, Relaxed);
            start.store(bar.start, Relaxed);
            length.store(bar.length, Relaxed);
        }
        song.count.store(bars.meters().count(), Relaxed);
        song.sequence.fetch_add(1, Release);
        self.note_news(true);
    }
}
