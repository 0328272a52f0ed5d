//! A song's bars, and what hosts say of them.

/// Such as `(6, 8)`.
pub type Meter = (u16, u16);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bar {
    /// The song's first is 0.
    pub number: i32,
    /// In quarter notes.
    pub start: f64,
    pub meter: Meter,
}

impl Bar {
    /// The bar at `beat`, in a song whose bar 0 starts at `start`. `meters` has one for each bar; the
    /// first also fills the pre-roll, and the last goes on.
    pub fn at(beat: f64, start: f64, meters: &[Meter]) -> Self {
        let mut bar = Self { number: 0, start, meter: meters[0] };
        for &meter in &meters[1..] {
            if beat < bar.start + bar.length() {
                break;
            }
            bar = Self { number: bar.number + 1, start: bar.start + bar.length(), meter };
        }
        let more = ((beat - bar.start) / bar.length()).floor();
        let number = bar.number.saturating_add(more as i32);
        Self { number, start: bar.start + more * bar.length(), ..bar }
    }

    fn length(self) -> f64 {
        4.0 * f64::from(self.meter.0) / f64::from(self.meter.1)
    }
}

/// What a host gives as its bar's start and number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    Honest,
    /// Ardour's VST3: four beats for each earlier bar, whatever the meter.
    FourABar,
    /// Ardour 7.3 counts the present bar too.
    FourABarFromOne,
    /// Qtractor's CLAP.
    NumbersFromOne,
    /// Qtractor's VST3.
    PositionAsStart,
    Zeroes,
    /// Of the bar in which the song was a tenth of a beat ago.
    Stale,
    RoundedStart,
    NextStart,
    /// The start counts the meter's own unit, such as eighths.
    StartInUnits,
    OnlyNumber,
    /// CLAP has no NaN, and gets the lowest that it can hold.
    NotANumber,
    /// As if the present meter had held from the song's start.
    OneMeter,
}

impl Habit {
    pub const ALL: [Self; 13] = [
        Self::Honest,
        Self::FourABar,
        Self::FourABarFromOne,
        Self::NumbersFromOne,
        Self::PositionAsStart,
        Self::Zeroes,
        Self::Stale,
        Self::RoundedStart,
        Self::NextStart,
        Self::StartInUnits,
        Self::OnlyNumber,
        Self::NotANumber,
        Self::OneMeter,
    ];

    /// What it says at `beat`. The meter is always right.
    pub fn tell(self, beat: f64, bar_at: impl Fn(f64) -> Bar) -> Bar {
        let bar = bar_at(beat);
        let with_start = |start| Bar { start, ..bar };
        // These two stand for a VST3 host, which has no numbers.
        let in_fours = |first| Bar { start: 4.0 * f64::from(bar.number + first), number: 0, ..bar };
        match self {
            Self::Honest => bar,
            Self::FourABar => in_fours(0),
            Self::FourABarFromOne => in_fours(1),
            Self::NumbersFromOne => Bar { number: bar.number + 1, ..bar },
            Self::PositionAsStart => with_start(beat),
            Self::Zeroes => Bar { number: 0, start: 0.0, ..bar },
            Self::Stale => Bar { meter: bar.meter, ..bar_at((beat - 0.1).max(0.0)) },
            Self::RoundedStart => with_start(bar.start.round()),
            Self::NextStart => with_start(bar.start + bar.length()),
            Self::StartInUnits => with_start(bar.start * f64::from(bar.meter.1) / 4.0),
            Self::OnlyNumber => with_start(0.0),
            Self::NotANumber => Bar { number: i32::MIN, start: f64::NAN, ..bar },
            Self::OneMeter => Bar::at(beat, 0.0, &[bar.meter]),
        }
    }
}
