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
    /// `None` in the gap, where envelope time stands still.
    accelerando: Option<Accelerando>,
}

/// The first piece is the steady speed before the ramp, and the last the one after it.
#[derive(Clone, Debug, PartialEq)]
pub struct Ramp(ArrayVec<Piece, MOST_PIECES>);

impl Ramp {
    /// A ramp with only its first piece. [`Self::go_on`] adds the others.
    pub fn new(speed: f64) -> Self {
        let before =
            Piece { start: 0.0, travelled: 0.0, progress: 0.0, accelerando: Some(steady(speed)) };
        Self(ArrayVec::from_iter([before]))
    }

    /// Goes on with `accelerando` from the beat `start`, in place of what it had from there.
    pub fn go_on(&mut self, start: f64, progress: f64, accelerando: Option<Accelerando>) {
        let travelled = self.travelled(start);
        self.0.truncate(self.index(|piece| piece.start < start) + 1);
        _ = self.0.try_push(Piece { start, travelled, progress, accelerando });
    }

    /// How many more pieces fit.
    pub fn room(&self) -> usize {
        self.0.remaining_capacity()
    }

    pub fn beats(&self) -> f64 {
        self.0[self.0.len() - 1].start
    }

    pub fn is_flat(&self) -> bool {
        let first = self.0[0].accelerando.map(|it| it.start_speed());
        let is_flat = |it: Accelerando| [it.start_speed(), it.end_speed()].map(Some) == [first; 2];
        self.0.iter().all(|piece| piece.accelerando.is_some_and(is_flat))
    }

    /// The lowest speed outside the gap.
    pub fn slowest(&self) -> f64 {
        let moving = self.0.iter().filter_map(|piece| piece.accelerando);
        moving.map(|it| it.start_speed().min(it.end_speed())).fold(f64::INFINITY, f64::min)
    }

    /// The beat at which the gap begins, if there is one.
    #[inline]
    pub fn gap(&self) -> Option<f64> {
        let [.., gap, _] = self.0.as_slice() else { return None };
        gap.accelerando.is_none().then_some(gap.start)
    }

    pub fn speed(&self, beats: f64) -> f64 {
        let piece = &self.0[self.index(|piece| piece.start <= beats)];
        piece.accelerando.map_or(0.0, |it| it.speed(beats - piece.start))
    }

    pub fn travelled(&self, beats: f64) -> f64 {
        let piece = &self.0[self.index(|piece| piece.start <= beats)];
        piece.travelled + piece.accelerando.map_or(0.0, |it| it.travelled(beats - piece.start))
    }

    /// The inverse of [`Self::travelled`].
    pub fn elapsed(&self, time: f64) -> f64 {
        let piece = &self.0[self.index(|piece| piece.travelled <= time)];
        piece.start + piece.accelerando.map_or(0.0, |it| it.elapsed(time - piece.travelled))
    }

    /// The share of the ramp that has passed. It is below 0 before the ramp, and 1 or more from its gap on.
    #[inline]
    pub fn progress(&self, beats: f64) -> f64 {
        let index =
            self.index(|piece| piece.start <= beats).min(self.0.len().saturating_sub(2)).max(1);
        let Some([from, to]) = self.0.get(index..index + 2) else { return 1.0 };
        let share = (beats - from.start) / (to.start - from.start);
        from.progress + (to.progress - from.progress) * share
    }

    /// The accelerando at `beats`, and the beats at which it starts and ends.
    pub fn piece(&self, beats: f64) -> (Option<Accelerando>, f64, f64) {
        let index = self.index(|piece| piece.start <= beats);
        let end = self.0.get(index + 1).map_or(f64::INFINITY, |next| next.start);
        (self.0[index].accelerando, self.0[index].start, end)
    }

    fn index(&self, has_begun: impl FnMut(&Piece) -> bool) -> usize {
        self.0.iter().rposition(has_begun).unwrap_or(0)
    }
}

pub fn steady(speed: f64) -> Accelerando {
    Accelerando::new(speed, speed, 1.0).unwrap_or_default()
}
