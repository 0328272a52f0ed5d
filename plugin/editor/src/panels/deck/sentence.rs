//! The parts of the accelerando's sentence that are typed.

use stickpoint_sound::{Param, TimeUnit};

use crate::model::{Change, number, split_number};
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
        let sentence = scene.sentence();
        match self {
            Self::From | Self::To => self.apply_speed(scene, text)?,
            Self::Over => {
                let base = sentence.time_base;
                let time = base.parse(text, sentence.beats * base.beat())?;
                let beats = Some(time / base.beat()).filter(|it| it.is_finite() && *it > 0.0)?;
                let landing = Self::Bar.format(scene).filter(|_| sentence.bars.is_some());
                scene.retime(false, |change| change.set_ramp_length(beats, base.is_musical(text)));
                let is_in_song = scene.settings.is_on(Param::AccelScope);
                if (scene.sentence().beats / beats - 1.0).abs() > 1e-3 {
                    scene.tell(format!("The nearest length is {}.", self.format(scene)?));
                } else if let Some(now) =
                    Self::Bar.format(scene).filter(|now| landing.is_some_and(|it| it != *now))
                    && is_in_song
                    && scene.sentence().bars.is_some()
                {
                    scene.tell(format!("It starts with the song, and so lands on {now}."));
                }
            }
            Self::Bar => {
                let (bar, _) = split_number(text.trim().to_lowercase().trim_start_matches("bar"))
                    .filter(|(bar, unit)| unit.is_empty() && bar.fract() == 0.0)
                    .filter(|(bar, _)| *bar >= first_bar(scene))?;
                scene.change(|change| change.land_on(bar));
                if scene.sentence().bars != sentence.bars {
                    let length = Self::Over.format(scene)?;
                    scene.tell(format!(
                        "The ramp is shortened to {length}, to start with the song."
                    ));
                }
            }
        }
        Some(())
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
        let is_bare = split_number(text).is_some_and(|(_, unit)| unit.is_empty());
        let text = match is_bare && !text.contains('/') {
            true if self.format(scene)?.ends_with("Hz") => format!("{text} Hz"),
            true => format!("{text} x"),
            false => text.to_owned(),
        };
        let mut wanted = 1.0;
        if text.contains(['x', 'X', '×']) {
            let (multiple, _) = split_number(&text.replace(['x', 'X', '×'], ""))
                .filter(|(multiple, unit)| unit.is_empty() && *multiple > 0.0)?;
            wanted = multiple;
            scene.change(|change| change.set_in_ramp(param, multiple));
        } else {
            let time =
                time_base.parse(&text, 1.0).filter(|time| time.is_finite() && *time > 0.0)?;
            scene.retime(time_base.is_musical(&text), |change: &mut Change| {
                change.make_hits();
                let time = time / time_base.beat() * change.time_base().beat();
                wanted = change.sentence().pass.map_or(1.0, |pass| pass / time);
                change.set_in_ramp(param, wanted);
            });
        }
        if (scene.settings[param] / wanted - 1.0).abs() > 1e-3 {
            let reached = self.format(scene)?;
            scene.warn(format!(
                "The ramp goes no further than {reached}, 16 times from the lane's own rate. \
                 Change that below the canvas."
            ));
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
            (Self::Bar, _) => change.settings.set(param, value + steps),
        });
    }
}

/// Nothing can land on the song's first bar line.
fn first_bar(scene: &Scene) -> f64 {
    if scene.sentence().bars.is_some() { 2.0 } else { 1.0 }
}
