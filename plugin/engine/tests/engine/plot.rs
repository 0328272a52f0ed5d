//! The picture of a ramp is what plays.

use proptest::prelude::*;
use stickpoint_engine::{Tempo, plot};

use crate::rig::*;
use crate::stress::config;

const TEMPO: Tempo = Tempo { bpm: 120.0, is_fallback: false, beats_per_bar: 4.0 };

#[test]
fn it_has_the_worked_builds_54_hits_between_dry_margins() {
    let rig = effect(GATE)
        .with_all("time_unit=beats accel_end=8 accel_length=4 accel_in_bars=on accel_land=on");
    let rig = rig.with_all("trigger=transport accel_scope=song accel_bar=13 accel_stops=on");
    let plot = plot(Product::Effect, &rig.document, &rig.settings, SlotId::FIRST, TEMPO, 1000);
    assert_eq!((plot.hits, plot.triggers.len()), (Some(54), 1));
    for (k, &beat) in plot.onsets.iter().enumerate() {
        assert_within(beat, 48.0 + pass_start(k, 54, 16.0, 8.0), 1e-4);
    }
    assert_within(plot.is_shaped.iter().filter(|&&is_shaped| is_shaped).count() as f64, 800.0, 1.0);
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn its_onsets_are_those_of_a_render(
        switches in any::<[bool; 7]>(),
        speeds in [0.5..6.0, 0.5..6.0],
        length in 1..4_u8,
        rate in prop::sample::select(&["1/4", "1/1", "4/1"][..]),
    ) {
        use Param::{AccelEnd, AccelInBars, AccelLand, AccelLength, AccelScope, AccelStart, AccelSteps, AccelStops, SwingSteps, TriggerOnce};
        let mut rig = effect(GATE).with_all("time_unit=beats trigger=transport note_out=on accel_bar=2 swing=60");
        let params = [AccelLand, AccelInBars, AccelSteps, AccelStops, AccelScope, TriggerOnce, SwingSteps];
        params.into_iter().zip(switches).for_each(|(param, is_on)| rig.set_value(param, is_on.into()));
        [AccelStart, AccelEnd, AccelLength].into_iter().zip([speeds[0], speeds[1], length.into()])
            .for_each(|(param, value)| rig.set_value(param, value));
        rig.set("trigger_rate", rate);
        let plot = plot(Product::Effect, &rig.document, &rig.settings, SlotId::FIRST, TEMPO, 8000);
        let mut rig = rig.playing_from(0.0);
        rig.play((plot.beats.end * BEAT as f64) as usize, &[]);
        let played = rig.outputs.iter().filter(|(_, output)| matches!(output, Output::NoteOn { .. }));
        let played: Vec<f64> = played.map(|&(at, _)| at as f64 / BEAT as f64).collect();
        // Notes within 8 ms of the one before are thinned out.
        let near = |beats: &[f64], beat: f64, before: f64| beats.iter().any(|other| (-0.003..before).contains(&(beat - other)));
        let shown = plot.beats.start + 0.02..plot.beats.end - 0.02;
        for &beat in played.iter().filter(|beat| shown.contains(beat)) {
            prop_assert!(near(&plot.onsets, beat, 0.003), "{beat} is played, of {:?}", plot.onsets);
        }
        for &beat in plot.onsets.iter().filter(|beat| shown.contains(beat)) {
            prop_assert!(near(&played, beat, 0.019), "{beat} is drawn, of {played:?}");
        }
    }
}
