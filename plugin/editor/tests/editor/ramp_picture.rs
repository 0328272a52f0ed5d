//! The accelerando's picture is what will play.

use egui::{Color32, Shape};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use stickpoint_engine::Tempo;
use stickpoint_sound::{Cue, Lane, Param, SlotId};

use crate::builds::{BPM, build_to_bar_17, effect, ramp_beat};
use crate::rig::Rig;
use crate::take::{RATE, Take};

/// The x of the upright lines in the large picture that have a wanted width and colour.
fn uprights(rig: &Rig, is_wanted: impl Fn(f32, Color32) -> bool) -> Vec<f64> {
    let picture = rig.rect("Large accelerando");
    let shapes = rig.harness.output().shapes.iter().filter(|shape| shape.clip_rect == picture);
    let lines = shapes.filter_map(|clipped| match clipped.shape {
        Shape::LineSegment { points: [top, _], stroke }
            if is_wanted(stroke.width, stroke.color) =>
        {
            Some(f64::from(top.x))
        }
        _ => None,
    });
    lines.collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(23),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn its_ticks_are_the_onsets_of_a_render(
        pass in prop::sample::select(&[0.5, 0.75, 1.0, 1.3][..]),
        speeds in prop::array::uniform2(0.5..6.0),
        (bars, first_bar, beats_per_bar) in (2..5_u8, 1..4_u8, 3..6_u8),
        [in_song, lands, stops, in_steps, is_once] in any::<[bool; 5]>(),
        (every, swing_steps, swing) in (2..6_u8, 0..3_u8, 0.5..0.7),
    ) {
        use Param::*;
        let mut rig = effect().without_declick();
        rig.monitor.report_tempo(Tempo { beats_per_bar: beats_per_bar.into(), ..rig.monitor.tempo() });
        rig.load(Lane::Amp, &format!("(0,.5) |: ({pass},0,bend:0) | (2,1) restarts loop_jumps"));
        let swing = if swing_steps == 0 { 0.5 } else { swing };
        for (param, value) in [
            (Trigger, 1.0), (TimeUnit, 1.0), (AccelInBars, 1.0), (AccelStart, speeds[0]),
            (AccelEnd, speeds[1]), (AccelLength, bars.into()), (AccelBar, first_bar.into()),
            (AccelScope, in_song.into()), (AccelLand, lands.into()), (AccelStops, stops.into()),
            (AccelSteps, in_steps.into()), (TriggerOnce, is_once.into()), (TriggerRate, every.into()),
            (SwingSteps, swing_steps.into()), (Swing, swing),
        ] {
            rig.shell.settings.borrow_mut().set(param, value);
        }
        rig.pick("Accelerando tab", "Accelerando");

        let bar = f64::from(beats_per_bar);
        let start = if in_song { f64::from(first_bar - 1) * bar } else { 0.0 };
        let end = start + f64::from(bars) * bar;
        let is_inside = |beat: &f64| *beat > start + 0.03 && *beat < end - 0.03;
        let landing = uprights(&rig, |width, _| width == 1.5)[0];
        let bar_lines = uprights(&rig, |width, color| width == 1.0 && color.a() > 40);
        let beat = |x: f64| end + (x - landing) / (bar_lines[1] - bar_lines[0]) * bar;
        let ticks = uprights(&rig, |width, _| width == 0.8);
        let drawn: Vec<f64> = ticks.into_iter().map(beat).filter(is_inside).collect();

        let gains = rig.gains(Take::new(end * 60.0 / BPM));
        let jumps = gains.array_windows().enumerate().filter(|(_, [a, b])| b - a > 0.004);
        let jumps = jumps.map(|(at, _)| (at + 1) as f64 / RATE * BPM / 60.0);
        let heard: Vec<f64> = jumps.filter(is_inside).collect();
        prop_assert!(!heard.is_empty());
        for (these, those) in [(&drawn, &heard), (&heard, &drawn)] {
            for beat in these {
                let is_near = |other: &f64| (other - beat).abs() < 0.002;
                prop_assert!(those.iter().any(is_near), "{beat}: {drawn:?} drawn, {heard:?} heard");
            }
        }
    }
}

#[test]
fn it_promises_no_hits_that_audio_triggers_would_cut() {
    for in_song in [false, true] {
        let mut rig = effect();
        rig.press("Use the sidechain");
        rig.pick("Accelerando tab", "Build up");
        assert!(rig.reads("54 hits"));
        rig.pick(Param::AccelScope.spec().name, "from each trigger");
        rig.automate(Param::AccelScope, in_song.into());
        assert_eq!(rig.text_of("Accelerando"), "Only while each hit lasts");
    }
}

#[test]
fn it_counts_no_hits_that_another_cue_plays_over() {
    let mut rig = effect();
    build_to_bar_17(&mut rig);
    let fill = Cue::new(SlotId::ALL[5], 56.0..64.0, None).unwrap();
    rig.load_cues(rig.cue_list().into_iter().chain([fill]));
    rig.press("Slot 2");
    let before = (0..54).filter(|&pass| ramp_beat(pass.into()) < 8.0).count();
    assert_eq!(rig.text_of("Accelerando"), format!("{before} hits"));
}
