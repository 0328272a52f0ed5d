//! What a typed length, bar, gap or repeat does, and what the user is told where it cannot be met.

use stickpoint_sound::Param;

use super::Part;
use crate::model::split_number;
use crate::scene::Scene;
use crate::widgets::Field;

pub fn apply_length(scene: &mut Scene, text: &str) -> Option<()> {
    let (before, bar) = (scene.sentence(), Part::Bar.format(scene)?);
    let base = before.time_base;
    let shown = before.bars.map_or(before.beats, |bars| bars * base.beats_per_bar);
    let beats = base.parse(text, shown * base.beat())? / base.beat();
    let beats = Some(beats).filter(|beats| beats.is_finite() && *beats > 0.0)?;
    // Bars are counted along the song, whose meter may change.
    let is_bare = !text.contains('/') && split_number(text).is_some_and(|(_, it)| it.is_empty());
    let is_in_bars = text.to_lowercase().contains("bar") || (is_bare && before.bars.is_some());
    let bars = Some(beats / base.beats_per_bar).filter(|it| is_in_bars && it.fract() == 0.0);
    scene.retime(false, |change| match bars {
        Some(bars) => change.set_ramp_bars(bars),
        None => change.set_ramp_length(beats, base.is_musical(text)),
    });

    let (after, new_bar) = (scene.sentence(), Part::Bar.format(scene)?);
    let is_in_song = scene.settings.is_on(Param::AccelScope) && after.cue.is_none();
    let lands = is_in_song && before.bars.and(after.bars).is_some();
    if !is_near(after.beats, beats) && (bars.is_none() || after.bars != bars) {
        scene.tell(format!("The nearest length is {}.", Part::Over.format(scene)?));
    } else if lands && new_bar != bar {
        let is_first = scene.settings[Param::AccelBar] == 1.0;
        let start = if is_first { "the song" } else { "the other slots' ramps" };
        scene.tell(format!("It starts with {start}, and so lands on {new_bar}."));
    } else if is_in_song && before.bars.is_some() && after.bars.is_none() {
        scene.tell("It must start on a bar line, so it ends between two.");
    }
    Some(())
}

pub fn apply_bar(scene: &mut Scene, text: &str) -> Option<()> {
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

/// A bar, and after a full stop the beat in it, both from 1.
pub fn apply_landing(scene: &mut Scene, text: &str) -> Option<()> {
    let text = text.trim().to_lowercase();
    let text = text.trim_start_matches("bar").trim();
    let (bar, beat) = text.split_once('.').unwrap_or((text, "1"));
    let (bar, beat) = (f64::from(bar.parse::<u16>().ok()?) - 1.0, beat.parse::<f64>().ok()? - 1.0);
    let (bars, before) = (&scene.session.bars, scene.sentence());
    let share = beat / bars.at(bars.start_of(bar)).length;
    let count = (bar >= 0.0 && (0.0..1.0).contains(&share)).then_some(bar + share)?;
    (count > 0.0).then(|| scene.change(|change| change.land_cue(count)))?;
    let after = scene.sentence();
    if after.beats < before.beats && after.cue?.beats().start == 0.0 {
        let length = Part::Over.format(scene)?;
        scene.tell(format!("The ramp is shortened to {length}, to start with the song."));
    }
    Some(())
}

pub fn apply_gap(scene: &mut Scene, text: &str) -> Option<()> {
    let beats = parse_beats(scene, text, 0.0, "none")?;
    scene.change(|change| change.set_gap(beats));
    if scene.settings[Param::AccelGap] < beats {
        let gap = Part::Gap.format(scene)?;
        scene.tell(format!("The gap is {gap}: half of the ramp at most, and 8 beats."));
    }
    Some(())
}

pub fn apply_every(scene: &mut Scene, text: &str) -> Option<()> {
    let text = text.trim().to_lowercase();
    let beats = parse_beats(
        scene,
        text.trim_start_matches("every"),
        scene.time_base().beats_per_bar,
        "once",
    )?;
    let (every, before) = (Some(beats).filter(|beats| *beats > 0.0), scene.sentence().beats);
    scene.change(|change| change.repeat_cue(every));
    if scene.sentence().beats < before {
        scene.tell(format!("The cue is shortened to {}, to fit.", Part::Over.format(scene)?));
    }
    (scene.session.chosen_cue()?.every() == every).then_some(())
}

/// A bare number is in the unit in which `shown` beats are written. The word `zero` means 0.
fn parse_beats(scene: &Scene, text: &str, shown: f64, zero: &str) -> Option<f64> {
    let is_zero = [zero, "off"].iter().any(|word| text.trim().eq_ignore_ascii_case(word));
    let beats = if is_zero { 0.0 } else { scene.time_base().in_beats().parse(text, shown)? };
    (beats.is_finite() && beats >= 0.0).then_some(beats)
}

pub fn is_near(reached: f64, wanted: f64) -> bool {
    (reached / wanted - 1.0).abs() <= 1e-3
}
