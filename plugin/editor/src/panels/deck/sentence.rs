//! The parts of the accelerando's sentence that are typed.

use stickpoint_sound::{Param, TimeUnit};

use crate::model::{number, split_number};
use crate::scene::Scene;
use crate::widgets::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    From,
    To,
    Over,
    /// The bar that it lands on or, unless it is whole bars long, starts on.
    Bar,
}

impl Field for Part {
    fn words(self, scene: &Scene) -> [&'static str; 2] {
        let name = self.param().spec().name;
        match self {
            Self::From | Self::To => [name, "a speed, such as 1/32, 1/8t, 12 Hz or 4 x"],
            Self::Over => [name, "a length, such as 4 bars, 6 beats or 2 s"],
            Self::Bar if scene.sentence().bars.is_some() => {
                ["Landing bar", "the bar of the drop, from 2 on"]
            }
            Self::Bar => [name, "a bar of the song"],
        }
    }

    fn format(self, scene: &Scene) -> Option<String> {
        let (sentence, value) = (scene.sentence(), scene.settings[self.param()]);
        let time_base = scene.time_base();
        Some(match self {
            Self::From | Self::To => {
                let named = sentence.pass.map(|pass| match time_base.unit {
                    TimeUnit::Seconds => format!("{} Hz", number(value / pass, 3)),
                    TimeUnit::Beats => time_base.format_length(pass / value),
                });
                // What is no note value would be written in several words.
                let is_short = |name: &String| !name.contains('+') && !name.ends_with("beats");
                named.filter(is_short).unwrap_or_else(|| format!("{} ×", number(value, 3)))
            }
            Self::Over => {
                let (base, beats) = (sentence.time_base, sentence.beats);
                let written = base.format(beats * base.beat(), 3);
                if written.contains('+') { format!("{} beats", number(beats, 3)) } else { written }
            }
            Self::Bar => format!("bar {}", value + sentence.bars.unwrap_or(0.0)),
        })
    }

    fn apply(self, scene: &mut Scene, text: &str) -> Option<()> {
        match self {
            Self::From | Self::To => self.apply_speed(scene, text),
            Self::Over => apply_length(scene, text),
            Self::Bar => apply_bar(scene, text),
        }
    }

    fn parameter(self) -> Option<Param> {
        Some(self.param())
    }

    fn stepper(self) -> Option<fn(Self, &mut Scene, f64)> {
        Some(Self::step)
    }
}

impl Part {
    fn param(self) -> Param {
        match self {
            Self::From => Param::AccelStart,
            Self::To => Param::AccelEnd,
            Self::Over => Param::AccelLength,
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
            scene.retime(time_base.is_musical(&text), |change| {
                change.make_hits();
                wanted = change.sentence().pass.map(|it| it / change.time_base().beat() / beats);
                wanted.into_iter().for_each(|multiple| change.set_in_ramp(param, multiple));
            });
        }
        match wanted {
            None => {
                scene.warn("No loop follows the ramp, so its speeds are multiples, such as 4 x.")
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

    /// Speeds double, and bars go by ones.
    fn step(self, scene: &mut Scene, steps: f64) {
        let (sentence, param) = (scene.sentence(), self.param());
        let value = scene.settings[param];
        scene.preview(|change| match (self, sentence.bars) {
            (Self::From | Self::To, _) => change.set_in_ramp(param, value * steps.exp2()),
            (Self::Over, Some(bars)) if bars + steps >= 1.0 => {
                change.set_ramp_length(sentence.beats * (bars + steps) / bars, true);
            }
            (Self::Over, _) => change.set_ramp_length(sentence.beats * steps.exp2(), true),
            (Self::Bar, _) => change.set(param, value + steps),
        });
    }
}

fn apply_length(scene: &mut Scene, text: &str) -> Option<()> {
    let (before, bar) = (scene.sentence(), Part::Bar.format(scene)?);
    let base = before.time_base;
    let beats = base.parse(text, before.beats * base.beat())? / base.beat();
    let beats = Some(beats).filter(|beats| beats.is_finite() && *beats > 0.0)?;
    scene.retime(false, |change| change.set_ramp_length(beats, base.is_musical(text)));

    let (after, new_bar) = (scene.sentence(), Part::Bar.format(scene)?);
    let lands = scene.settings.is_on(Param::AccelScope) && before.bars.and(after.bars).is_some();
    if !is_near(after.beats, beats) {
        scene.tell(format!("The nearest length is {}.", Part::Over.format(scene)?));
    } else if lands && new_bar != bar {
        let is_first = scene.settings[Param::AccelBar] == 1.0;
        let start = if is_first { "the song" } else { "the other slots' ramps" };
        scene.tell(format!("It starts with {start}, and so lands on {new_bar}."));
    }
    Some(())
}

fn apply_bar(scene: &mut Scene, text: &str) -> Option<()> {
    let bars = scene.sentence().bars;
    // Nothing can land on the song's first bar line.
    let first = if bars.is_some() { 2.0 } else { 1.0 };
    let (bar, _) = split_number(text.trim().to_lowercase().trim_start_matches("bar"))
        .filter(|(bar, unit)| unit.is_empty() && bar.fract() == 0.0 && *bar >= first)?;
    scene.change(|change| change.land_on(bar));
    if scene.sentence().bars != bars {
        let length = Part::Over.format(scene)?;
        scene.tell(format!("The ramp is shortened to {length}, to start with the song."));
    }
    Some(())
}

fn is_near(reached: f64, wanted: f64) -> bool {
    (reached / wanted - 1.0).abs() <= 1e-3
}
