//! What users have stored keeps its meaning. Add to the files in `frozen/`; never change them.

use clap_host::Built::{self, Effect, Instrument};
use clap_host::{Event, Note, Player, State, Transport};

use crate::pitch::assert_pitch_follows;
use crate::support::*;

fn open(built: Built, json: &str) -> Player {
    let mut player = built.start(&State(serde_json::from_str(json).unwrap()));
    player.transport = Some(Transport::playing(120.0, 0.0));
    player
}

#[test]
fn a_format_1_effect_sounds_as_it_did() {
    let mut player = open(Effect, include_str!("../frozen/format-1-effect.json"));
    let gain = player.left(8000, &[on(0, A4), off(5760, A4)]);

    // Its segments: a jump, a line, a hold, a smoothing of 2 × 2, the line again as it loops, and
    // the release's bend of 3.
    let smoothed = |p: f64| 1.0 - 0.5 * 10_f64.powf(-48.0 / 20.0 * p / 4.0);
    let lane = |t: f64| match t {
        ..=960.0 => 1.0,
        ..=1920.0 => 1.0 - 0.5 * (t - 960.0) / 960.0,
        ..=2880.0 => 0.5,
        ..=4800.0 => smoothed((t - 2880.0) / 1920.0),
        ..=5760.0 => 0.5 + (smoothed(1.0) - 0.5) * (5760.0 - t) / 960.0,
        ..=6960.0 => 0.5 - 0.5 * (3.0 * (t - 5760.0) / 1200.0).exp_m1() / 3_f64.exp_m1(),
        _ => 0.0,
    };
    assert_follows(&gain, 1e-5, |t| 0.25 + 0.75 * (0.125 + 1.375 * lane(t)));
}

#[test]
fn a_format_1_instrument_sounds_as_it_did() {
    let mut player = open(Instrument, include_str!("../frozen/format-1-instrument.json"));
    let sound = player.left(2 * SECOND, &[(0, Event::NoteOn(A4, 0.5)), off(SECOND, A4)]);

    // Up an octave in half a second, to the cutoff of a low-pass without resonance.
    assert_pitch_follows(&sound[2400..SECOND], |t| 440.0 * (2.0 * t + 0.1).min(1.0).exp2());
    let (headroom, held, velocity, gain, filter) =
        (0.25, 0.8, 0.5, 10_f64.powf(0.3), 0.5_f64.sqrt());
    let level = level_of(&sound[BEAT + 4800..SECOND], 81);
    assert_near(level, headroom * held * velocity * gain * filter, 1e-3);
    assert!(peak(&sound[SECOND + 9000..]) > 1e-3 && peak(&sound[SECOND + 10_000..]) == 0.0);
}

#[test]
fn a_format_2_effect_sounds_as_it_did() {
    let mut player = open(Effect, include_str!("../frozen/format-2-effect.json"));
    let gain = player.left(20_000, &[on(0, A4), on(12_000, A4)]);

    // Halfway between its two slots is a line from 0.75 to 0 in 0.2 s, at twice the speed. Its
    // loop jumps, a second note restarts it, and all is 5 ms late.
    for start in [0, 4800, 12_000] {
        let pass = &gain[start + 240..][1..4799];
        assert_follows(pass, 1e-5, |t| 0.75 * (1.0 - (t + 1.0) / 4800.0));
    }
}

#[test]
fn a_format_2_instrument_sounds_as_it_did() {
    let mut player = open(Instrument, include_str!("../frozen/format-2-instrument.json"));
    // Its keys from 24 on choose a slot in silence, and slot 2 is half as loud as slot 1.
    for (key, level) in [(25, 0.125), (24, 0.25)] {
        let choice = Note::key(key);
        assert_eq!(peak(&player.left(1000, &[on(0, choice), off(500, choice)])), 0.0);
        let sound = player.left(SECOND, &[on(0, A4), off(BEAT, A4)]);
        assert_near(level_of(&sound[1000..BEAT], 69), level, 1e-3);
    }
}

#[test]
fn a_format_3_effect_sounds_as_it_did() {
    let mut player = open(Effect, include_str!("../frozen/format-3-effect.json"));
    // The input grows by a sixteenth with each beat.
    let input = |frame: usize| (frame / BEAT) as f32 / 16.0;
    let take = player.play(13 * BEAT, &[], |_, _, frame| input(frame)).unwrap();
    let [left, right] = &take.channels[..] else { panic!() };

    // Bars 2 and 3 repeat beat 4 under a gate of quarters and then of eighths. They swell by 12 dB,
    // while a steady lane pans them from the centre to the right.
    let hits =
        [4.0, 5.0, 6.0, 7.0].into_iter().chain((16..24).map(|eighth| f64::from(eighth) / 2.0));
    let ons = take
        .events
        .iter()
        .filter(|(_, event)| matches!(event, Event::NoteOn(Note { key: 40, .. }, _)));
    assert_eq!(ons.clone().count(), 12);
    for (beat, &(frame, _)) in hits.zip(ons) {
        assert_near(frame as f64, beat * BEAT as f64, 1.0);
        let progress = (beat + 0.125 - 4.0) / 8.0;
        let (at, level) = (frame + BEAT / 8, 0.25 * 10_f64.powf(-0.6 * (1.0 - progress)));
        assert_near(right[at], level, 1e-4);
        assert_near(left[at], level * (progress * std::f64::consts::FRAC_PI_2).cos(), 1e-4);
    }
    assert!((0..4 * BEAT).chain(12 * BEAT + 240..13 * BEAT).all(|at| left[at] == input(at)));
}

#[test]
fn a_format_3_instrument_sounds_as_it_did() {
    let mut player = open(Instrument, include_str!("../frozen/format-3-instrument.json"));
    let take = player.record(3 * SECOND, &[on(0, A4), off(2 * SECOND, A4)]);

    // A key has chosen slot 2. It plays C4 half left, with an eighth of noise and an index of 1.
    for (side, gain) in take.channels.iter().zip([1.5_f64.sqrt(), 0.5_f64.sqrt()]) {
        let (held, level) = (&side[100..2 * SECOND], 0.25 * 0.875 * gain);
        assert_near(level_of(held, 60), level * 0.7652, 1e-3);
        assert_near(level_of(held, 96), level * 0.4401, 1e-3);
    }
    // Its release falls by 12 dB in each tenth of a second, also after its point.
    let level =
        |tenths: usize| level_of(&take.channels[0][2 * SECOND + tenths * 4800..][..4800], 60);
    assert_near(20.0 * (level(3) / level(0)).log10(), -36.0, 0.2);
}

#[test]
fn a_format_4_effect_sounds_as_it_did() {
    let mut player = open(Effect, include_str!("../frozen/format-4-effect.json"));
    let take = player.play(27 * BEAT, &[], |_, _, _| 1.0).unwrap();

    // A macro lifts the level around the cues. The build has its own top and a gap, and a fill repeats.
    for (beat, level) in [
        (2.0, 0.625),
        (4.25, 0.5),
        (4.75, 0.0),
        (19.5, 0.0),
        (20.5, 0.625),
        (21.5, 0.25),
        (25.5, 0.25),
    ] {
        assert_near(take.channels[0][(beat * BEAT as f64) as usize], level, 1e-5);
    }
    // Another macro halves the build's loop to one beat, which goes from 1 to 8 in 15 beats.
    let ons = take.events.iter().filter(|(_, event)| matches!(event, Event::NoteOn(..)));
    let beats = Vec::from_iter(ons.map(|&(frame, _)| frame as f64 / BEAT as f64 - 4.0));
    assert_eq!(beats.len(), 50);
    assert_near(beats[1], 0.94517, 1e-4);
    assert_near(beats[49], 14.87265, 1e-4);
}

#[test]
fn a_format_4_instrument_sounds_as_it_did() {
    let mut player = open(Instrument, include_str!("../frozen/format-4-instrument.json"));
    let sound = player.left(3 * BEAT, &[on(0, Note::key(37))]);

    // Slot 2 rolls a sine on C4 in quarters. Macros double each hit to 0.2 s, and lift it to 0.75.
    for hit in sound.chunks(BEAT) {
        assert_near(level_of(&hit[500..9500], 60), 0.25 * 0.75, 1e-3);
        assert!(peak(&hit[10_200..BEAT - 1]) < 1e-6);
    }
}

#[test]
fn plugin_ids_are_as_released() {
    for (built, expected) in [
        (Instrument, ["org.stickpoint.instrument", "Stickpoint", "instrument"]),
        (Effect, ["org.stickpoint.fx", "Stickpoint FX", "audio-effect"]),
    ] {
        let plugin = built.load();
        assert_eq!([&plugin.id, &plugin.name, &plugin.features[0]], expected);
    }
}
