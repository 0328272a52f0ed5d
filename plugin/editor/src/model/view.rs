//! Which part of an envelope the canvas shows.

/// From ten microseconds across the canvas to the longest envelope that can exist.
const TIME_LENGTHS: Span = Span { from: 1e-5, to: 1e14 };
const HEIGHTS: Span = Span { from: 1e-3, to: 1e13 };

/// The room after the last point, in which the next can be added.
const FIT_MARGIN: f64 = 1.12;
/// The least share of the canvas that an envelope may shrink to before it is fitted again.
const LEAST_FILL: f64 = 0.15;

/// A drawing that takes less of the lane's height, such as a vibrato, is shown close up.
const SLIGHT: f64 = 0.1;

/// A stretch of one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub from: f64,
    pub to: f64,
}

impl Span {
    pub const UNIT: Self = Self { from: 0.0, to: 1.0 };

    pub fn around(values: impl IntoIterator<Item = f64>) -> Self {
        let mut values = values.into_iter();
        let first = values.next().unwrap_or(0.0);
        values.fold(Self { from: first, to: first }, Self::including)
    }

    pub fn including(self, value: f64) -> Self {
        Self { from: self.from.min(value), to: self.to.max(value) }
    }

    pub fn union(self, other: Self) -> Self {
        self.including(other.from).including(other.to)
    }

    pub fn length(self) -> f64 {
        self.to - self.from
    }

    pub fn at(self, share: f64) -> f64 {
        self.from + self.length() * share
    }

    /// The inverse of [`Self::at`]; 0 if the span has no length.
    pub fn share(self, value: f64) -> f64 {
        if self.length() == 0.0 { 0.0 } else { (value - self.from) / self.length() }
    }

    pub fn clamp(self, value: f64) -> f64 {
        value.max(self.from).min(self.to)
    }

    fn zoomed(self, anchor: f64, factor: f64, lengths: Self) -> Self {
        let length = lengths.clamp(self.length() / factor);
        let from = anchor - self.share(anchor) * length;
        Self { from, to: from + length }
    }

    fn shifted(self, by: f64) -> Self {
        Self { from: self.from + by, to: self.to + by }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct View {
    /// In played time, which starts at 0.
    pub time: Span,
    pub y: Span,
    /// The user has zoomed or panned, so the view no longer follows the envelope.
    is_placed: bool,
    is_stale: bool,
}

impl Default for View {
    fn default() -> Self {
        Self { time: Span::UNIT, y: Span::UNIT, is_placed: false, is_stale: true }
    }
}

impl View {
    /// Shows all of the envelope from the next [`Self::follow`] on.
    pub fn fit(&mut self) {
        (self.is_placed, self.is_stale) = (false, true);
    }

    pub fn is_placed(&self) -> bool {
        self.is_placed
    }

    /// Fits `duration` and `drawn` if that was asked for, or if they no longer suit a view that
    /// nobody placed.
    pub fn follow(&mut self, duration: f64, drawn: Span) {
        let share = duration / self.time.to;
        let is_ill_fitting = share > 1.0 || (share > 0.0 && share < LEAST_FILL);
        if self.is_stale || (!self.is_placed && is_ill_fitting) {
            let duration = if duration > 0.0 { duration } else { 1.0 };
            self.time = Span { from: 0.0, to: TIME_LENGTHS.clamp(duration * FIT_MARGIN) };
        }
        let lane = Span::UNIT.union(drawn);
        let is_slight = (HEIGHTS.from..SLIGHT).contains(&(drawn.length() / lane.length()));
        let stays_close = is_slight && self.y.union(drawn) == self.y;
        if self.is_stale && is_slight {
            self.y = Span { from: lane.clamp(drawn.at(-0.5)), to: lane.clamp(drawn.at(1.5)) };
        } else if !self.is_placed && !stays_close {
            self.y = lane;
        }
        self.is_stale = false;
    }

    /// Fills the canvas with `time`, and a little on each side.
    pub fn show(&mut self, time: Span) {
        let margin = TIME_LENGTHS.clamp(time.length()) * 0.1;
        self.place(Span { from: (time.from - margin).max(0.0), to: time.to + margin }, self.y);
    }

    /// Magnifies by `factor`, while `anchor` stays where it is.
    pub fn zoom_time(&mut self, anchor: f64, factor: f64) {
        self.place(self.time.zoomed(anchor, factor, TIME_LENGTHS), self.y);
    }

    pub fn zoom_y(&mut self, anchor: f64, factor: f64) {
        self.place(self.time, self.y.zoomed(anchor, factor, HEIGHTS));
    }

    /// Moves by shares of what is shown.
    pub fn pan(&mut self, right: f64, up: f64) {
        let time = self.time.shifted(right * self.time.length());
        self.place(time, self.y.shifted(up * self.y.length()));
    }

    /// Pans just enough to show `time`.
    pub fn reveal(&mut self, time: f64) {
        let share = self.time.share(time);
        if !(0.0..=1.0).contains(&share) {
            self.pan(share - share.clamp(0.1, 0.9), 0.0);
        }
    }

    fn place(&mut self, time: Span, y: Span) {
        let time = time.shifted((-time.from).max(0.0));
        // Far from 0, a short span would round to nothing.
        let is_sharp = |span: Span| span.length() > span.to.abs() * 1e-9;
        if is_sharp(time) && is_sharp(y) {
            *self = Self { time, y, is_placed: true, is_stale: false };
        }
    }
}
