//! Time in the units that people read and type. A bare fraction is always a note value.

use stickpoint_engine::{Tempo, TimeMap};
use stickpoint_sound::{Param, Settings, TimeUnit};

use super::{number, split_number};

/// Beats in a whole note.
const WHOLE: f64 = 4.0;
const TRIPLET: f64 = 2.0 / 3.0;
const DOTTED: f64 = 1.5;
/// The shortest note value that is written as one.
const FINEST: f64 = 256.0;

/// The envelopes' time unit, and what relates it to the other.
#[derive(Clone, Copy, Debug)]
pub struct TimeBase {
    pub unit: TimeUnit,
    pub bpm: f64,
    pub beats_per_bar: f64,
}

impl TimeBase {
    pub fn new(settings: &Settings, tempo: Tempo) -> Self {
        let (bpm, beats_per_bar) = (tempo.bpm.into(), tempo.beats_per_bar.into());
        Self { unit: settings.choice(Param::TimeUnit), bpm, beats_per_bar }
    }

    /// A beat in the time unit.
    pub fn beat(self) -> f64 {
        TimeMap::beat_in(self.unit, self.bpm)
    }

    /// A second in the time unit.
    pub fn second(self) -> f64 {
        self.beat() * self.bpm / 60.0
    }

    /// A bar in the time unit.
    pub fn bar(self) -> f64 {
        self.beat() * self.beats_per_bar
    }

    pub fn in_beats(self) -> Self {
        Self { unit: TimeUnit::Beats, ..self }
    }

    /// The shortest round step that is at least `least`. In beats, steps meet every bar line.
    pub fn step(self, least: f64) -> f64 {
        let doubled = |unit: f64| unit * (least / unit).log2().ceil().exp2();
        match self.unit {
            TimeUnit::Seconds => round_step(least),
            TimeUnit::Beats if whole(self.bar() / doubled(1.0)) >= Some(1.0) => doubled(1.0),
            TimeUnit::Beats => doubled(self.bar()).max(self.bar()),
        }
    }

    /// The next finer step, which divides `step`.
    pub fn part_of(self, step: f64) -> f64 {
        let finer = [2.0, 4.0, 8.0, 16.0, 32.0].map(|divisor| self.step(step / divisor * 0.99));
        finer.into_iter().find(|part| whole(step / part) > Some(1.0)).unwrap_or(step)
    }

    /// `time` with its unit, to `digits` significant digits; in beats, as bars and note values
    /// where it is one.
    pub fn format(self, time: f64, digits: i32) -> String {
        match self.unit {
            TimeUnit::Seconds if time.abs() < 1.0 => format!("{} ms", number(time * 1e3, digits)),
            TimeUnit::Seconds => format!("{} s", number(time, digits)),
            TimeUnit::Beats => match self.bars_and_note(time) {
                Some([bars, note]) if bars.is_empty() && note.is_empty() => "0".to_owned(),
                Some([bars, note]) if bars.is_empty() || note.is_empty() => bars + &note,
                Some([bars, note]) => format!("{bars} + {note}"),
                None => format!("{} beats", number(time, digits)),
            },
        }
    }

    /// As [`Self::format`], but three sixteenths are a dotted eighth.
    pub fn format_length(self, length: f64) -> String {
        let is_dotted = |parts: &f64| parts.log2().fract() == 0.0 && length < self.bar();
        match whole(WHOLE * DOTTED / length).filter(is_dotted) {
            Some(parts) if self.unit == TimeUnit::Beats => format!("1/{parts}d"),
            _ => self.format(length, 4),
        }
    }

    /// A ruler's label. After the first bar, it counts from the bar line before it.
    pub fn label(self, time: f64) -> String {
        match self.bars_and_note(time).filter(|_| self.unit == TimeUnit::Beats) {
            _ if time == 0.0 => "0".to_owned(),
            Some([bars, note]) if !bars.is_empty() && !note.is_empty() => format!("+{note}"),
            _ => self.format(time, 7),
        }
    }

    pub fn is_bar_line(self, time: f64) -> bool {
        whole(time / self.bar()).is_some()
    }

    /// Takes sums such as `1 bar + 1/8t`. A bare number is in the unit in which `shown` is written.
    pub fn parse(self, text: &str, shown: f64) -> Option<f64> {
        let bare = match self.unit {
            TimeUnit::Seconds if shown.abs() < 1.0 => 1e-3,
            TimeUnit::Beats if shown > 0.0 && self.is_bar_line(shown) => self.bar(),
            _ => 1.0,
        };
        let terms = text.trim().trim_start_matches('+').split('+');
        terms.map(|term| self.term(term, bare)).sum()
    }

    /// Whether `text` is a time that follows the tempo.
    pub fn is_musical(self, text: &str) -> bool {
        let seconds = |base: Self| Some(base.parse(text, 1.0)? / base.second());
        seconds(Self { bpm: 60.0, ..self }) != seconds(Self { bpm: 120.0, ..self })
    }

    fn term(self, text: &str, bare: f64) -> Option<f64> {
        let (is_fraction, text) = (text.contains('/'), text.trim());
        let dotted = text.strip_suffix('.').filter(|_| is_fraction).map(|text| format!("{text}d"));
        let (value, suffix) = split_number(dotted.as_deref().unwrap_or(text))?;
        let unit = match (suffix.as_str(), is_fraction) {
            ("", true) => self.beat() * WHOLE,
            ("t", true) => self.beat() * WHOLE * TRIPLET,
            ("d", true) => self.beat() * WHOLE * DOTTED,
            ("", false) => bare,
            ("ms", _) => self.second() / 1e3,
            ("s", _) => self.second(),
            ("hz", _) => return Some(self.second() / value),
            ("b" | "beat" | "beats", _) => self.beat(),
            ("bar" | "bars", _) => self.bar(),
            _ => return None,
        };
        Some(value * unit)
    }

    /// The whole bars in `beats`, and the note value that is left. Either is empty for none.
    fn bars_and_note(self, beats: f64) -> Option<[String; 2]> {
        let (bars, note) = match whole(beats / self.bar()) {
            Some(bars) => (bars, String::new()),
            None => (beats.div_euclid(self.bar()), note_value(beats % self.bar())?),
        };
        let bars = match bars {
            0.0 => String::new(),
            1.0 => "1 bar".to_owned(),
            _ => format!("{} bars", number(bars, 7)),
        };
        Some([bars, note])
    }
}

/// `beats` as so many straight notes or triplets of the longest kind that fits.
fn note_value(beats: f64) -> Option<String> {
    let written = |(feel, mark): (f64, &str)| {
        let count = whole(beats / (WHOLE * feel) * FINEST)? as u32;
        let common = 1 << count.trailing_zeros().min(FINEST.log2() as u32);
        (count > 0).then(|| format!("{}/{}{mark}", count / common, FINEST as u32 / common))
    };
    [(1.0, ""), (TRIPLET, "t")].into_iter().find_map(written)
}

/// The whole number that `value` is, but for what arithmetic and a host's `f32` leave behind.
pub(super) fn whole(value: f64) -> Option<f64> {
    let error = (value - value.round()).abs();
    (error <= (1e-6 * value.abs()).clamp(1e-9, 1e-3)).then_some(value.round())
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let decade = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|step| step * decade >= least).unwrap_or(10.0) * decade
}
