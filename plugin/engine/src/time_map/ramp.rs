//! Envelope time as a function of the beats since the ramp's start: a short list of pieces.

use arrayvec::ArrayVec;
use envelope_core::Accelerando;

const MOST_PIECES: usize = 32;

/// It lasts until the next one starts.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Piece {
    /// In beats.
    start: f64,
    /// The envelope time there, and the share of the ramp that has passed.
    travelled: f64,
    progress: f64,
    accelerando: Accelerando,
}

/// The first piece is the steady speed before the ramp, and the last the one after it.
#[derive(Clone, Debug, PartialEq)]
pub struct Ramp(ArrayVec<Piece, MOST_PIECES>);

impl Ramp {
    /// One that has yet to be given more than the speed before it.
    pub fn new(speed: f64) -> Self {
        let before =
            Piece { start: 0.0, travelled: 0.0, progress: 0.0, accelerando: steady(speed) };
        Self(ArrayVec::from_iter([before]))
    }

    /// Goes on with `accelerando` from the beat `start`, in place of what it had from there.
    pub fn go_on(&mut self, start: f64, progress: f64, accelerando: Accelerando) {
        let travelled = self.travelled(start);
        self.0.truncate(self.index(|piece| piece.start < start) + 1);
        _ = self.0.try_push(Piece { start, travelled, progress, accelerando });
    }

    /// For how many more pieces.
    pub fn room(&self) -> usize {
        self.0.remaining_capacity()
    }

    pub fn beats(&self) -> f64 {
        self.0[self.0.len() - 1].start
    }

    pub fn is_flat(&self) -> bool {
        self.speeds().all(|speed| speed == self.0[0].accelerando.start_speed())
    }

    pub fn slowest(&self) -> f64 {
        self.speeds().fold(f64::INFINITY, f64::min)
    }

    pub fn speed(&self, beats: f64) -> f64 {
        let piece = &self.0[self.index(|piece| piece.start <= beats)];
        piece.accelerando.speed(beats - piece.start)
    }

    pub fn travelled(&self, beats: f64) -> f64 {
        let piece = &self.0[self.index(|piece| piece.start <= beats)];
        piece.travelled + piece.accelerando.travelled(beats - piece.start)
    }

    /// The inverse of [`Self::travelled`].
    pub fn elapsed(&self, time: f64) -> f64 {
        let piece = &self.0[self.index(|piece| piece.travelled <= time)];
        piece.start + piece.accelerando.elapsed(time - piece.travelled)
    }

    /// The share of the ramp that has passed. It is below 0 before the ramp, and above 1 after it.
    #[inline]
    pub fn progress(&self, beats: f64) -> f64 {
        let index =
            self.index(|piece| piece.start <= beats).min(self.0.len().saturating_sub(2)).max(1);
        let Some([from, to]) = self.0.get(index..index + 2) else { return 1.0 };
        let share = (beats - from.start) / (to.start - from.start);
        from.progress + (to.progress - from.progress) * share
    }

    /// The accelerando at `beats`, and the beats at which it starts and ends.
    pub fn piece(&self, beats: f64) -> (Accelerando, f64, f64) {
        let index = self.index(|piece| piece.start <= beats);
        let end = self.0.get(index + 1).map_or(f64::INFINITY, |next| next.start);
        (self.0[index].accelerando, self.0[index].start, end)
    }

    fn index(&self, has_begun: impl FnMut(&Piece) -> bool) -> usize {
        self.0.iter().rposition(has_begun).unwrap_or(0)
    }

    fn speeds(&self) -> impl Iterator<Item = f64> {
        self.0.iter().flat_map(|it| [it.accelerando.start_speed(), it.accelerando.end_speed()])
    }
}

pub fn steady(speed: f64) -> Accelerando {
    Accelerando::new(speed, speed, 1.0).unwrap_or_default()
}
