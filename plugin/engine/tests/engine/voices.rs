//! Which notes sound, and how they end.

use crate::rig::*;

fn sounds(out: &[f32], key: u8) -> bool {
    amplitude(out, hertz(key.into())) > 0.9 * VOICE
}

/// On a glide of an octave in 200 ms from 440 Hz, whole cycles place the middle only to 5 cents.
#[track_caller]
fn assert_half_way_up(out: &[f32]) {
    assert_within(1200.0 * (frequency(out) / 440.0).log2(), 600.0, 5.0);
}

#[test]
fn a_note_starts_on_its_sample() {
    let out = instrument().play(600, &[(301, on(69))]);
    assert_eq!(peak(&out[..301]), 0.0);
    (301..600)
        .for_each(|at| assert_within(out[at], VOICE * f64::from(sine(440.0)(at - 300)), 1e-5));
}

#[test]
fn sixty_four_notes_sound_and_the_next_steals_the_oldest() {
    let mut rig = instrument();
    let out = rig.play(65_536, &(48..=112).map(|key| (0, on(key))).collect::<Vec<_>>());
    assert_eq!((48..=112).filter(|&key| !sounds(&out, key)).collect::<Vec<u8>>(), [48]);
    assert_eq!(rig.ended_keys(), [48]);
}

#[test]
fn a_released_voice_is_stolen_before_an_older_held_one() {
    let mut rig = instrument().with("voices", "2").lane(Lane::Amp, "(0,1)|(9,0,inf)");
    rig.play(2000, &[(0, on(60)), (10, on(64)), (20, off(64)), (30, on(67))]);
    assert_eq!(rig.ended_keys(), [64]);
}

#[test]
fn each_voice_ends_on_the_same_sample_at_any_block_size() {
    let endings = |block| {
        let mut rig = instrument().with("voices", "2").lane(Lane::Amp, "(0,1)|(.03,0)");
        rig.block = block;
        let notes = [(3, on(60)), (90, on(64)), (700, on(67)), (1500, off(64)), (4100, off(67))];
        rig.play(9000, &notes);
        assert_eq!(rig.ended_keys(), [60, 64, 67]);
        rig.outputs.iter().map(|&(at, _)| at).collect::<Vec<usize>>()
    };
    [37, 64, 256, 9000].into_iter().for_each(|block| assert_eq!(endings(block), endings(1)));
}

#[test]
fn a_stolen_voice_falls_by_60_db_in_6_ms() {
    let silent = Event::NoteOn { note: Note::midi(0, 30), velocity: 0.0 };
    let out = instrument()
        .with("voices", "1")
        .with("velocity", "100%")
        .play(2000, &[(0, on(69)), (1000, silent)]);
    for (at, &sample) in out.iter().enumerate().skip(1000) {
        let fade = 0.001_f64.powf((at - 999) as f64 / 288.0);
        assert_within(sample, VOICE * fade * f64::from(sine(440.0)(at + 1)), 2e-5);
    }
}

#[test]
fn with_no_voice_to_spare_the_quietest_fading_one_is_taken() {
    let chord = |at: usize, channel: u8, velocity: f32| {
        (30..94).map(move |key| (at, Event::NoteOn { note: Note::midi(channel, key), velocity }))
    };
    let play = |chords: u8| {
        let silent =
            (1..chords).flat_map(|channel| chord(1000 + 10 * usize::from(channel), channel, 0.0));
        let mut rig = instrument().with("velocity", "100");
        let out = rig.play(3000, &chord(0, 0, 1.0).chain(silent).collect::<Vec<_>>());
        (out, rig.ended_keys().len())
    };
    let ((flooded, ended), (stolen_once, _)) = (play(5), play(2));
    assert!(peak(&flooded[1050..]) > 0.1 && difference(&flooded, &stolen_once) < 1e-5);
    assert_eq!(ended, 4 * 64);
}

#[test]
fn lowering_the_limit_preempts_the_oldest() {
    let mut rig = instrument();
    rig.play(100, &[(0, on(60)), (1, on(64)), (2, on(67))]);
    rig.set("voices", "1");
    rig.play(1000, &[]);
    assert_eq!(rig.ended_keys(), [60, 64]);
}

#[test]
fn a_voice_that_has_fallen_silent_is_freed_while_its_key_is_down() {
    let mut rig = instrument().lane(Lane::Amp, "(0,1)(.1,0)");
    rig.play(4800, &[(0, on(60))]);
    assert_eq!(rig.status, Status::Active);
    rig.play(1000, &[]);
    assert_eq!((rig.ended_keys(), rig.status), (vec![60], Status::Idle));
}

#[test]
fn a_voice_that_ends_loud_sounds_until_its_key_is_up_and_then_fades() {
    for amp in ["(0,1)(.01,1)", "(0,1)|(.01,1)", ""] {
        let mut rig = instrument().lane(Lane::Amp, amp);
        let out = rig.play(12_000, &[(0, on(45)), (9000, off(45))]);
        assert!(sounds(&out[..9000], 45));
        assert!(steepest(&out) < VOICE * 0.03);
        assert_eq!((peak(&out[11_500..]), rig.status), (0.0, Status::Idle), "{amp}");
    }
}

#[test]
fn a_struck_key_continues_or_restarts() {
    // The level rises by 1 a second, and holds in the release.
    for (retrigger, level) in [("continue", 0.5 + 0.5 * 0.1), ("restart", 0.1)] {
        let mut rig = instrument()
            .with("retrigger", retrigger)
            .lane(Lane::Amp, "(0,0)(1,1,bend:0)|(9,0,inf)");
        let out = rig.play(28_800, &[(0, on(93)), (24_000, off(93)), (24_000, on(93))]);
        assert_within(peak(&out[28_700..]) / VOICE, level, 0.003);
    }
}

#[test]
fn mono_goes_on_from_its_level_and_pitch() {
    let mut rig = instrument()
        .with("voice_mode", "mono")
        .with("portamento", "200")
        .lane(Lane::Amp, "(0,0)(.1,1)(.2,.5)|(.3,0)");
    let out = rig.play(48_000, &[(0, on(69)), (24_000, on(81))]);
    assert!(steepest(&out[23_900..24_100]) < 1.2 * sine_slope(0.5 * VOICE, 440.0));
    assert_within(peak(&out[28_700..28_800]) / VOICE, 1.0, 0.005);
    assert_half_way_up(&out[28_690..28_910]);
    assert_pitch(&out[33_600..], 880.0);
}

#[test]
fn legato_retriggers_and_glides_only_as_the_keys_call_for() {
    let rig = || {
        instrument()
            .with("voice_mode", "legato")
            .with("portamento", "200")
            .lane(Lane::Amp, "(0,0)(.1,1)(.2,.5)|(9,0)")
    };
    let slurred = rig().play(29_000, &[(0, on(69)), (24_000, on(81))]);
    assert_within(peak(&slurred[24_000..]) / VOICE, 0.5, 0.001);
    assert_half_way_up(&slurred[28_690..28_910]);
    let detached = rig().play(29_000, &[(0, on(69)), (23_000, off(69)), (24_000, on(81))]);
    assert_within(peak(&detached[24_000..]) / VOICE, 1.0, 0.005);
    assert_pitch(&detached[24_001..], 880.0);
}

#[test]
fn mono_returns_to_a_key_that_is_still_down() {
    let mut rig = instrument().with("voice_mode", "mono");
    let out = rig.play(
        12_000,
        &[
            (0, on(57)),
            (1000, on(69)),
            (2000, on(81)),
            (3000, off(69)),
            (4000, off(81)),
            (9000, off(57)),
        ],
    );
    assert_pitch(&out[2001..4000], 880.0);
    assert_pitch(&out[4001..9000], 220.0);
    assert_eq!((rig.ended_keys(), rig.status), (vec![69, 81, 57], Status::Idle));
}

#[test]
fn poly_portamento_starts_from_the_note_before() {
    let out = instrument()
        .with("portamento", "200")
        .play(20_000, &[(0, on(69)), (1000, off(69)), (5000, on(81))]);
    assert_half_way_up(&out[9690..9910]);
}

#[test]
fn the_pedal_holds_notes_until_it_is_lifted() {
    let mut rig = instrument();
    let out = rig.play(
        9600,
        &[(0, controller(64, 1.0)), (0, on(69)), (10, off(69)), (20, controller(123, 0.0))],
    );
    assert!(sounds(&out, 69));
    rig.play(2400, &[(0, controller(64, 0.0))]);
    assert_eq!(rig.status, Status::Idle);
}

#[test]
fn all_notes_off_releases_while_all_sound_off_and_choke_preempt() {
    let choke = Event::Choke { note: Note::default() };
    for (event, level) in [(controller(123, 0.0), 0.9), (controller(120, 0.0), 0.0), (choke, 0.0)] {
        let out = instrument()
            .lane(Lane::Amp, "(0,1)|(1,0,bend:0)")
            .play(6000, &[(0, on(93)), (1000, event)]);
        assert_within(peak(&out[5800..]) / VOICE, level, 0.003);
    }
}

#[test]
fn ids_tell_two_notes_on_one_key_apart() {
    let note = |id| Note { id: Some(id), ..Note::midi(0, 69) };
    let mut rig = instrument();
    let by_id = Event::NoteOff { note: Note { id: Some(1), ..Note::default() } };
    let strikes = [1, 2].map(|id| (0, Event::NoteOn { note: note(id), velocity: 1.0 }));
    let out = rig.play(4000, &[strikes[0], strikes[1], (1000, by_id)]);
    assert_within(peak(&out[..1000]), 2.0 * VOICE, 0.001);
    assert_within(peak(&out[3000..]), VOICE, 0.001);
    assert_eq!(
        rig.outputs.iter().map(|(_, output)| *output).collect::<Vec<_>>(),
        [Output::VoiceEnded(note(1))]
    );
}

#[test]
fn an_edit_is_heard_on_a_held_note() {
    let mut rig = instrument();
    rig.play(1000, &[(0, on(69))]);
    rig.draw(Lane::Amp, "(0,.5)|(.01,0)");
    rig.draw(Lane::Freq, "(0,1)|");
    let out = rig.play(2000, &[]);
    assert_within(peak(&out), 0.5 * VOICE, 0.001);
    assert_pitch(&out[480..], 880.0);
}
