//! The effect's gain, mix and bypass.

use stickpoint_sound::Product::Effect;

use crate::rig::*;

#[test]
fn a_new_effect_passes_its_input_untouched_and_is_idle() {
    let mut rig = Rig::new(Effect, RATE, fearless_simd::Level::new()).fed(sine(440.0));
    assert_eq!(rig.play(1000, &[]), (0..1000).map(sine(440.0)).collect::<Vec<f32>>());
    assert_eq!(rig.status, Status::Idle);
}

#[test]
fn it_rests_on_the_last_point_and_starts_from_the_first() {
    let mut rig = effect("(0,.25)(.1,.75,bend:0)");
    let out = rig.play(2500, &[(100, on(60))]);
    assert_eq!((out[99], rig.status), (0.75, Status::Active));
    assert_within(out[2499], 0.5, 1e-6);
}

#[test]
fn a_lane_that_is_off_gives_amp1() {
    assert_eq!(effect("").with("amp1", "0.5").play(3, &[(1, on(60))]), [0.5; 3]);
}

#[test]
fn a_jump_of_any_size_takes_the_declick_time() {
    for depth in [1.0, 0.25] {
        let out = effect(&format!("(0,1)(1,{},0)(2,1)", 1.0 - depth))
            .with("declick", "5")
            .play(400, &[(0, on(60))]);
        assert!(out[235] > 1.0 - depth && steepest(&out) <= 1.0001 * ROUNDED / 240.0);
        assert_eq!(out[245], 1.0 - depth);
    }
}

#[test]
fn declick_leaves_a_gentle_curve_exact() {
    let play =
        |declick| effect("(0,1)(.02,0)(.1,1)").with("declick", declick).play(6000, &[(0, on(60))]);
    assert_eq!(play("1"), play("0"));
}

#[test]
fn velocity_scales_the_distance_from_rest() {
    let soft = Event::NoteOn { note: Note::midi(0, 60), velocity: 0.25 };
    let out = effect("(0,0)(.01,0)(.02,1,0)").with("velocity", "100").play(2000, &[(10, soft)]);
    assert_eq!([out[9], out[10], out[1999]], [1.0, 0.75, 1.0]);
}

#[test]
fn mix_blends_with_the_input_and_gain_scales_both() {
    let out = effect("(0,.5)").with("mix", "50").with("gain", "20").play(10, &[]);
    assert_within(out[9], 7.5, 1e-5);
}

#[test]
fn bypass_fades_to_the_exact_input() {
    let mut rig = effect("(0,0)").with("gain", "6").lane(Lane::Filter, "(0,.5)");
    let mut out = rig.play(100, &[]);
    rig.set("bypass", "on");
    out.extend(rig.play(600, &[]));
    assert!(steepest(&out) < 1.001 / 480.0);
    assert_eq!(out[580..], [1.0; 120]);
}

#[test]
fn in_beats_it_follows_the_tempo_in_mid_segment_while_stopped() {
    let mut rig = effect("(0,0)(4,1,bend:0)")
        .with("time_unit", "beats")
        .hosted(|at| stopped(if at < 25_600 { 120.0 } else { 30.0 }));
    let out = rig.play(49_600, &[(1600, on(60))]);
    assert_within(out[25_599], 0.25, 1e-6);
    assert_within(out[49_599], 0.3125, 1e-6);
}

#[test]
fn input_that_is_not_finite_poisons_nothing() {
    let play = |bad: f32| {
        let input = move |at| if at == 3000 { bad } else { sine(440.0)(at) };
        effect("")
            .lane(Lane::Filter, "(0,.5)")
            .lane(Lane::Freq, "(0,.25)")
            .fed(Box::new(input))
            .play(24_000, &[])
    };
    for bad in [f32::NAN, f32::INFINITY, f32::MAX] {
        let out = play(bad);
        assert!(out.iter().all(|sample| sample.is_finite()));
        assert_within(peak(&out[12_000..]), peak(&play(0.0)[12_000..]), 0.01);
    }
}

#[test]
fn the_filter_is_the_trapezoidal_one_sample_by_sample_in_any_block() {
    // From 20 Hz to 10 kHz and back, at Q = 12.
    let cutoff = |at: usize| 20.0 * 500_f64.powf(1.0 - ((at + 1) as f64 / 2400.0 - 1.0).abs());
    let input = |at| 0.5 + 0.3 * sine(700.0)(at);
    let (mut band, mut low) = (0.0, 0.0);
    let step = |at: usize| {
        let gain = (std::f64::consts::PI * cutoff(at) / RATE).tan();
        let new_band =
            (band + gain * (f64::from(input(at)) - low)) / (1.0 + gain * (gain + 1.0 / 12.0));
        let new_low = low + gain * new_band;
        (band, low) = (2.0 * new_band - band, 2.0 * new_low - low);
        new_low as f32
    };
    let expected: Vec<f32> = (0..4800).map(step).collect();
    for block in [1, 7, 65, 200, 4800] {
        let rig = effect("")
            .with("filter0", "20")
            .with("filter1", "10000")
            .with("filter_resonance", "100");
        let mut rig =
            rig.lane(Lane::Filter, "(0,0)(.05,1,bend:0)(.1,0,bend:0)").fed(Box::new(input));
        rig.block = block;
        assert_within(difference(&rig.play(4800, &[(0, on(60))]), &expected), 0.0, 1e-4);
    }
}

#[test]
fn the_filter_and_the_tape_report_a_tail() {
    for lane in [Lane::Filter, Lane::Freq] {
        let mut rig =
            effect("").lane(lane, "(0,0)").with("filter0", "20").with("filter_resonance", "100");
        rig.play(4800, &[]);
        let Status::Tail(tail) = rig.status else { panic!("{:?}", rig.status) };
        rig.input = Box::new(|_| 0.0);
        let out = rig.play(tail as usize + 2400, &[]);
        assert!(peak(&out[..2400]) > 0.1 && peak(&out[tail as usize..]) < 1e-3);
    }
}
