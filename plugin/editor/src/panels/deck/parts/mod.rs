//! The parts of the accelerando's sentence that are typed.

mod entry;
mod spoken;

use stickpoint_sound::{Cue, Param, Settings, TimeUnit};

use self::entry::{apply_bar, apply_every, apply_gap, apply_landing, apply_length, is_near};
pub use self::spoken::spoken;
use crate::model::{Sentence, TimeBase, number, split_number};
use crate::scene::Scene;
use crate::widgets::Field;
use crate::widgets::access::Number;

/// In beats.
const GAP_STEP: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    From,
    To,
    Over,
    /// The bar that it lands on or, unless it is whole bars long, starts on.
    Bar,
    Gap,
    /// How often a cue comes.
    Every,
}

impl Field for Part {
    fn words(self, scene: &Scene) -> [&'static str; 2] {
        let (name, sentence) = (self.param().spec().name, scene.sentence());
        match self {
            Self::From | Self::To => [name, "a speed, such as 1/32, 1/8t, 12 Hz or 4 x"],
            Self::Over => [name, "a length, such as 4 bars, 6 beats or 2 s"],
            Self::Gap => [name, "the silence before the drop, such as 1 beat or 1/8, or 0"],
            Self::Every => ["Cue repeats", "how often it comes, such as 8 bars, or once"],
            Self::Bar if sentence.cue.is_some() => {
                ["Landing bar", "the bar of the drop, such as 17, or 17.3 for its third beat"]
            }
            Self::Bar if sentence.bars.is_some() => {
                ["Landing bar", "the bar of the drop, from 2 on"]
            }
            Self::Bar => [name, "a bar of the song"],
        }
    }

    fn format(self, scene: &Scene) -> Option<String> {
        self.text(scene, &scene.settings, scene.sentence())
    }

    fn number(self, scene: &Scene) -> Option<(Number, &'static str)> {
        Some(spoken::number(self, scene))
    }

    fn apply(self, scene: &mut Scene, text: &str) -> Option<()> {
        match self {
            Self::From | Self::To => self.apply_speed(scene, text),
            Self::Over => apply_length(scene, text),
            Self::Bar if scene.session.cue().is_some() => apply_landing(scene, text),
            Self::Bar => apply_bar(scene, text),
            Self::Gap => apply_gap(scene, text),
            Self::Every => apply_every(scene, text),
        }
    }

    fn parameter(self) -> Option<Param> {
        (self != Self::Every).then(|| self.param())
    }

    fn stepper(self) -> Option<fn(Self, &mut Scene, f64)> {
        Some(Self::step)
    }
}

impl Part {
    /// What it says of the slot that plays with `settings`.
    fn text(self, scene: &Scene, settings: &Settings, sentence: Sentence) -> Option<String> {
        let value = settings[self.param()];
        let time_base = TimeBase::new(settings, scene.session.tempo);
        let in_beats = time_base.in_beats();
        Some(match self {
            Self::From | Self::To => {
                let named = sentence.pass.map(|pass| match time_base.unit {
                    TimeUnit::Seconds if !settings.is_on(Param::Roll) => {
                        format!("{} Hz", number(value / pass, 3))
                    }
                    _ => in_beats.format_length(pass / time_base.beat() / value),
                });
                // What is no note value would be written in several words.
                let is_short = |name: &String| !name.contains('+') && !name.ends_with("beats");
                named.filter(is_short).unwrap_or_else(|| format!("{} ×", number(value, 3)))
            }
            Self::Over => match sentence.bars.filter(|_| sentence.cue.is_some()) {
                Some(bars) => format_beats(in_beats, bars * in_beats.bar()),
                None => format_beats(sentence.time_base, sentence.beats),
            },
            Self::Bar => match sentence.cue {
                Some(cue) => format_position(scene, cue.beats().end),
                None => format!("bar {}", value + sentence.bars.unwrap_or(0.0)),
            },
            Self::Gap if value == 0.0 => "none".to_owned(),
            Self::Gap => format_beats(in_beats, value),
            Self::Every => match sentence.cue?.every() {
                Some(every) => format!("every {}", format_beats(in_beats, every)),
                None => "once".to_owned(),
            },
        })
    }

    fn param(self) -> Param {
        match self {
            Self::From => Param::AccelStart,
            Self::To => Param::AccelEnd,
            Self::Over | Self::Every => Param::AccelLength,
            Self::Gap => Param::AccelGap,
            Self::Bar => Param::AccelBar,
        }
    }

    /// A multiple, or else the time of one pass. A bare number is in hertz where they are shown.
    fn apply_speed(self, scene: &mut Scene, text: &str) -> Option<()> {
        let (param, time_base) = (self.param(), scene.time_base());
        let is_in_hertz = self.format(scene)?.ends_with("Hz");
        let number = text.replace(['x', 'X', '×'], "");
        let bare = split_number(&number).filter(|(_, unit)| unit.is_empty()).map(|(it, _)| it);
        let is_marked = number != text;
        let mut wanted = None;
        if is_marked || (bare.is_some() && !text.contains('/') && !is_in_hertz) {
            let multiple = bare.filter(|multiple| *multiple > 0.0)?;
            wanted = Some(multiple);
            scene.change(|change| change.set_in_ramp(param, multiple));
        } else {
            let unit = if bare.is_some() && !text.contains('/') { " Hz" } else { "" };
            let text = format!("{text}{unit}");
            let beats = time_base.parse(&text, 1.0)? / time_base.beat();
            let beats = Some(beats).filter(|beats| beats.is_finite() && *beats > 0.0)?;
            // A roll follows the tempo whatever the drawing's unit.
            let is_loop = scene.sentence().pass.is_some() && !scene.settings.is_on(Param::Roll);
            scene.retime(is_loop && time_base.is_musical(&text), |change| {
                wanted = change.sentence().pass.map(|it| it / change.time_base().beat() / beats);
                wanted.into_iter().for_each(|multiple| change.set_in_ramp(param, multiple));
            });
        }
        match wanted {
            None => {
                scene.warn("No loop follows the ramp, so its speeds are multiples, such as 4 x. A roll has note values.")
            }
            Some(wanted) if is_near(scene.settings[param], wanted) => {}
            Some(_) => scene.warn(format!(
                "The ramp goes no further than {}, 16 times from the lane's own rate. \
                 Change that below the canvas.",
                self.format(scene)?
            )),
        }
        Some(())
    }

    /// Speeds and repeats double, and bars go by ones.
    fn step(self, scene: &mut Scene, steps: f64) {
        let (sentence, param) = (scene.sentence(), self.param());
        let value = scene.settings[param];
        scene.preview(|change| match (self, sentence.bars) {
            (Self::From | Self::To, _) => change.set_in_ramp(param, value * steps.exp2()),
            (Self::Over, Some(bars)) if bars + steps >= 1.0 => {
                change.set_ramp_bars(bars + steps);
            }
            (Self::Over, _) => change.set_ramp_length(sentence.beats * steps.exp2(), true),
            (Self::Bar, _) => match sentence.cue {
                Some(cue) if change.bars.count_to(cue.beats().start) + steps < -1e-6 => {}
                Some(cue) => change.land_cue(change.bars.count_to(cue.beats().end) + steps),
                None => change.set(param, value + steps),
            },
            (Self::Gap, _) => change.set_gap(value + steps * GAP_STEP),
            (Self::Every, _) => {
                // Below its own length comes "once".
                let every = sentence.cue.and_then(Cue::every).unwrap_or(sentence.beats / 2.0);
                change.repeat_cue(Some(every * steps.exp2()).filter(|it| *it >= sentence.beats));
            }
        });
    }
}

/// Bars, whole beats or a note value, as far as it is one of those.
fn format_beats(base: TimeBase, beats: f64) -> String {
    let written = base.format(beats * base.beat(), 3);
    let is_of_beats = written.contains('+') || (written.contains('/') && beats.fract() == 0.0);
    match beats {
        _ if !is_of_beats => written,
        1.0 => "1 beat".to_owned(),
        _ => format!("{} beats", number(beats, 3)),
    }
}

/// A place in the song, such as `bar 17` or `bar 17.3`.
pub fn format_position(scene: &Scene, beat: f64) -> String {
    let bar = scene.session.bars.at(beat + 1e-6);
    match beat - bar.start {
        into if into < 1e-3 => format!("bar {}", bar.number + 1.0),
        into => format!("bar {}.{}", bar.number + 1.0, number(into + 1.0, 3)),
    }
}
