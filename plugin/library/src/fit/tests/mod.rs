mod sounds;

use std::f64::consts::TAU;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use stickpoint_sound::{FreqScale, Lane, Param};

use self::sounds::{STRAIGHT, Sound, cycles, noise, play};
use super::{Drawing, Fit, Options};
use crate::spectrum::{energy, share_above};

fn fit(channels: Vec<Vec<f32>>, options: Options) -> Fit {
    Fit::new(String::new(), channels, 44_100.0, options).unwrap()
}

fn points(fit: &Fit) -> [usize; 2] {
    let document = fit.preset().document;
    [Lane::Amp, Lane::Freq].map(|lane| document[lane].as_ref().map_or(0, |e| e.points().len()))
}

fn vibrato(time: f64) -> f64 {
    440.0 * (0.6 / 12.0 * (TAU * 5.5 * time).sin()).exp2()
}

#[test]
fn kicks_and_toms_fall_as_recorded_in_a_handful_of_points() {
    for (hertz, fall, decay) in [
        ([160.0, 50.0], 0.03, 0.12),
        ([400.0, 45.0], 0.015, 0.08),
        ([1000.0, 55.0], 0.008, 0.05),
        ([90.0, 32.0], 0.1, 0.2),
        ([220.0, 110.0], 0.1, 0.1),
    ] {
        for scale in [FreqScale::Semitones, FreqScale::Ratio] {
            let kick = Sound::kick(hertz, fall, decay);
            let fit = kick.fit(Options { scale: Some(scale), ..Options::default() });
            kick.assert_played_by(&fit);
            assert!(points(&fit).iter().all(|&count| count <= 6), "{:?}", points(&fit));
            // The median says nothing of the sweep, which is the punch.
            let early = &cycles(&play(&fit, 0.1, 0.0))[2];
            assert!((early.hertz / (kick.hertz)(early.time)).log2().abs() < 0.15, "{hertz:?}");
            assert_eq!(fit.preset().document[Lane::Amp].as_ref().unwrap().stick(), None);
        }
    }
}

#[test]
fn the_pitch_is_the_fundamental_even_where_that_is_weak_or_missing() {
    let saw = Vec::from_iter((1..16).map(|n| 1.0 / f64::from(n)));
    for sound in [
        Sound::note(|_| 41.2).with_harmonics(&saw),
        Sound::note(|_| 65.0).with_harmonics(&[0.15, 1.0, 0.3, 0.3]),
        Sound::note(|_| 110.0).with_harmonics(&[0.0, 1.0, 0.7, 0.5, 0.4]),
        Sound::note(|_| 120.0).with_harmonics(&[0.3, 0.3, 0.2, 0.3, 0.6, 1.0, 0.5]),
        Sound::note(|_| 5000.0),
        Sound::note(vibrato).with_harmonics(&[1.0, 0.5, 0.2]),
    ] {
        sound.assert_played_by(&sound.fit(STRAIGHT));
    }
}

#[test]
fn a_bell_gets_its_strongest_partial() {
    let upper = [1.19, 1.56, 2.0, 2.51, 2.66, 3.01, 4.17].map(|multiple| (multiple, 0.6));
    for upper in [&[(2.76, 0.6), (5.4, 0.4)][..], &upper] {
        let bell = Sound::sine(0.8, |time| 0.3 * (-4.0 * time).exp(), |_| 523.0);
        let bell = Sound { partials: [&[(1.0, 1.0)], upper].concat(), ..bell };
        bell.assert_played_by(&bell.fit(STRAIGHT));
    }
}

#[test]
fn rate_loudness_dc_and_channels_do_not_matter() {
    let kick = || Sound::kick([200.0, 60.0], 0.03, 0.06);
    for rate in [8000.0, 96_000.0, 192_000.0] {
        kick().assert_played_by(&Sound { rate, ..kick() }.fit(STRAIGHT));
    }
    for gain in [1e-4, 2.0] {
        let sound = Sound { level: Box::new(move |time| gain * (-time / 0.06).exp()), ..kick() };
        sound.assert_played_by(&sound.fit(STRAIGHT));
    }
    let channel = |gain: f32| kick().samples().iter().map(|x| gain * x + 0.2).collect();
    for gains in [[1.0, 1.0], [1.0, -1.0], [0.0, 2.0]] {
        kick().assert_played_by(&fit(gains.map(channel).into(), STRAIGHT));
    }
}

#[test]
fn an_offset_that_drifts_is_not_played_as_a_note() {
    let tom = Sound { seconds: 0.8, ..Sound::kick([180.0, 130.0], 0.05, 0.05) };
    let drift = |(index, sample): (usize, f32)| sample + 0.1 * index as f32 / 35_280.0;
    let fit = fit(vec![tom.samples().into_iter().enumerate().map(drift).collect()], STRAIGHT);
    assert!(play(&fit, 0.8, 0.0)[19_200..].iter().all(|sample| sample.abs() < 0.005));
}

#[test]
fn silence_in_front_is_left_out_unless_it_plays_straight_through() {
    let kick = Sound::kick([200.0, 60.0], 0.03, 0.06);
    let late = [vec![0.0; 11_025], kick.samples()].concat();
    let prompt = fit(vec![late.clone()], Options::default());
    kick.assert_played_by(&prompt);
    assert_eq!(prompt.notes, ["the 250 ms of silence in front are left out"]);

    let played = play(&fit(vec![late], STRAIGHT), 0.3, 0.0);
    let start = played.iter().position(|sample| sample.abs() > 0.01).unwrap();
    assert!(start.abs_diff(12_000) < 48, "{start}");
}

#[test]
fn a_held_note_keeps_its_level_and_its_vibrato_and_then_releases() {
    let played = play(&Sound::note(vibrato).fit(Options::default()), 4.0, 0.3);
    let late = cycles(&played[3 * 48_000..4 * 48_000]);
    assert!(late.iter().all(|cycle| (cycle.peak - 0.25).abs() < 0.03));
    let cents = || late.iter().map(|cycle| 1200.0 * (cycle.hertz / 440.0).log2());
    let (low, high) = (cents().fold(0.0, f64::min), cents().fold(0.0, f64::max));
    assert!((low + 60.0).abs() < 15.0 && (high - 60.0).abs() < 15.0, "{low} to {high}");
    let release = cycles(&played[4 * 48_000..]);
    assert!((release.last().unwrap().time - 0.2).abs() < 0.05);
}

#[test]
fn in_tune_a_note_plays_its_key_whatever_was_recorded() {
    let scoop = |time: f64| 311.0 * (-0.25 * (-time / 0.04).exp()).exp2();
    let drift = |time: f64| 880.0 * (0.3 * time / 12.0).exp2();
    let sagging = |time: f64| vibrato(time) * (-0.4 * time / 12.0).exp2();
    let pluck = Sound::sine(0.7, |time| 0.5 * (-5.0 * time).exp(), |_| 1061.0);
    // A note that drifts has no one pitch, so its name may be that many semitones from its middle.
    for (sound, hertz, doubt, heard) in [
        (Sound::note(|_| 447.0), 447.0, 0.01, 2.0..4.0),
        (Sound::note(|_| 55.0).with_harmonics(&[0.3, 1.0, 0.5]), 55.0, 0.05, 2.0..4.0),
        (Sound::note(vibrato), 440.0, 0.05, 2.0..4.0),
        (Sound::note(scoop), 311.0, 0.05, 2.0..4.0),
        (Sound::note(sagging), 440.0 * (-0.2 / 12.0_f64).exp2(), 0.2, 2.0..4.0),
        (Sound::note(drift), drift(0.5), 0.15, 2.0..4.0),
        (pluck, 1061.0, 0.01, 0.1..0.5),
    ] {
        for scale in [FreqScale::Semitones, FreqScale::Ratio].map(Some) {
            let fit = sound.fit(Options { scale, in_tune: true, ..Options::default() });
            let recorded = 69.0 + 12.0 * (hertz / 440.0).log2();
            assert!((fit.recorded_key().unwrap() - recorded).abs() < doubt, "{hertz}");
            let mut cycles = cycles(&play(&fit, heard.end, 0.0));
            cycles.retain(|cycle| heard.contains(&cycle.time));
            let mean = cycles.iter().map(|cycle| cycle.hertz).sum::<f64>() / cycles.len() as f64;
            let cents = 1200.0 * (mean / 261.625_565).log2();
            assert!(cents.abs() < 5.0, "{hertz} Hz plays {cents} cents from C4");
        }
    }
}

#[test]
fn in_tune_a_drum_keeps_its_pitch() {
    let kick = Sound::kick([160.0, 50.0], 0.03, 0.12);
    kick.assert_played_by(&kick.fit(Options { in_tune: true, ..Options::default() }));
}

#[test]
fn a_slow_decay_is_no_sustain() {
    let string = |time: f64| 0.4 * (-4.0 * time).exp() + 0.1 * (-0.3 * time).exp();
    let fit = Sound { rate: 8000.0, ..Sound::sine(3.0, string, |_| 220.0) }.fit(Options::default());
    assert_eq!(fit.preset().document[Lane::Amp].as_ref().unwrap().stick(), None);
}

#[test]
fn noise_gets_its_level_on_noise_and_no_pitch() {
    let rms =
        |sound: &[f32]| (sound.iter().map(|x| x * x).sum::<f32>() / sound.len() as f32).sqrt();
    for (seed, darkness) in [(1, 0.0), (2, 0.9), (3, 0.99)] {
        let (mut noise, mut last) = (noise(seed), 0.0);
        let burst = Vec::from_iter((0..22_050).map(|index| {
            last = darkness * last + (1.0 - darkness) * noise();
            last * (index as f32 / -4410.0).exp()
        }));
        let fit = fit(vec![burst.clone()], Options::default());
        assert!(points(&fit)[1] == 0 && fit.notes[0].contains("noise"));
        assert!((rms(&play(&fit, 0.5, 0.0)) / rms(&burst) - 1.0).abs() < 0.1);
    }
}

#[test]
fn a_drum_keeps_its_share_of_noise_and_plays_on_every_key() {
    // Kicks with a faint and a loud click, a snare, and one whose wires hide its body.
    for (body, noise_level, noise_decay) in [
        (Sound::kick([160.0, 50.0], 0.03, 0.12), 0.01, 0.003),
        (Sound::kick([400.0, 45.0], 0.015, 0.08), 0.5, 0.003),
        (Sound::kick([195.0, 190.0], 0.02, 0.04), 0.35, 0.06),
        (Sound::kick([240.0, 220.0], 0.02, 0.03), 0.8, 0.06),
    ] {
        let (body, mut noise) = (Sound { rate: 48_000.0, ..body }, noise(1));
        let add = |(index, sample): (usize, f32)| {
            sample + noise_level * noise() * (index as f32 / 48e3 / -noise_decay).exp()
        };
        let drum = Vec::from_iter(body.samples().into_iter().enumerate().map(add));
        let fit = Fit::new(String::new(), vec![drum.clone()], 48e3, Options::default()).unwrap();
        let played = play(&fit, body.seconds, 0.0);
        let [share, fitted] = [&drum, &played].map(|sound| share_above(sound, 3000.0));
        assert!((fitted - share).abs() < 4.0, "{fitted} for {share} dB");
        assert!((energy(&played) / energy(&drum) - 1.0).abs() < 0.2 && fit.has_pitch());
        assert_eq!(fit.preset().settings[Param::PitchTracking], 0.0);
    }
}

#[test]
fn a_short_note_is_no_drum_and_its_harmonics_are_no_noise() {
    let saw = Vec::from_iter((1..40).map(|n| 1.0 / f64::from(n)));
    for hertz in [110.0, 220.0, 523.0] {
        let pluck = Sound::sine(0.7, |time| 0.5 * (-10.0 * time).exp(), move |_| hertz);
        let preset = pluck.with_harmonics(&saw).fit(Options::default()).preset();
        assert_eq!(preset.settings[Param::PitchTracking], 1.0);
        assert_eq!(preset.document[Lane::Noise], None);
    }
}

#[test]
fn more_detail_is_more_points_up_to_the_finest() {
    let fit = Sound::note(vibrato).fit(Options { finest_points: 100, ..Options::default() });
    let count =
        |detail| fit.draw(Lane::Freq, Drawing { detail, ..fit.drawing() }).unwrap().points().len();
    let counts: Vec<usize> = fit.details().map(count).collect();
    assert!(counts.is_sorted() && counts[0] == 3 && counts[counts.len() - 1] == 100, "{counts:?}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_samples_give_a_preset_within_the_limit_or_an_error(
        runs in prop::collection::vec((prop_oneof![-1.0..1.0_f32, Just(0.0), prop::num::f32::ANY], 1..60_usize), 0..30),
        rate in prop_oneof![4000.0..9000.0, 0.0..400_000.0],
        points in 2..12_usize,
        sticks: bool,
    ) {
        let samples = runs.into_iter().flat_map(|(value, count)| vec![value; count]).collect();
        if let Ok(fit) = Fit::new(String::new(), vec![samples], rate, Options { points, sticks, ..STRAIGHT }) {
            let [amp, freq] = self::points(&fit);
            prop_assert!((2..=points).contains(&amp) && freq <= points);
            prop_assert_eq!(freq > 0, fit.has_pitch());
            prop_assert_eq!(fit.draw(Lane::Amp, fit.drawing()).unwrap().last().y, 0.0);
        }
    }
}
