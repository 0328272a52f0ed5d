//! The engine's state follows from the document, the parameters and the transport, not from the way
//! that led to them.

use fearless_simd::Level;
use proptest::prelude::*;
use stickpoint_sound::{Cue, Cues, Group, MACROS};

use crate::rig::*;
use crate::stress::*;

/// Makes the engine derive everything anew from inputs that mean the same.
fn derive_again(rig: &mut Rig) {
    rig.set_value(Param::EditMark, 1.0 - rig.settings[Param::EditMark]);
    rig.load(rig.document.clone());
}

/// The host jumps to `beat`, and a key is struck: the sound once the input's past has died away.
fn settled(rig: &mut Rig, beat: f64) -> Vec<f32> {
    let start = rig.now;
    rig.input = Box::new(move |at| 0.3 * sine(220.0)(at - start));
    rig.transport = Box::new(move |at| playing(120.0, beat + (at - start) as f64 / BEAT as f64));
    rig.play(BEAT, &[(0, on(60))]).split_off(BEAT * 3 / 4)
}

/// Lanes and cues of musical lengths, without what rightly remembers its past.
fn long_lanes() -> impl Strategy<Value = Document> {
    (songs(-2.0), 1.0..20.0).prop_map(|(mut document, stretch)| {
        let longer = |cue: &Cue| {
            let (beats, every) = (cue.beats(), cue.every().map(|every| every * stretch));
            Cue::new(cue.slot(), beats.start * stretch..beats.end * stretch, every).ok()
        };
        document.cues = Cues::new(document.cues.as_slice().iter().filter_map(longer)).unwrap();
        for slot in SlotId::ALL {
            [Param::Repeat, Param::Retrigger]
                .into_iter()
                .for_each(|it| document[slot].own.set(it, None));
            for lane in Lane::ALL {
                let drawn = document[slot][lane].take().filter(|_| lane != Lane::Freq);
                document[slot][lane] = drawn.map(|it| varied(&it, stretch).with_switches_of(&it));
            }
        }
        document
    })
}

/// Mostly of time. Gain and resonance stay put, so that -60 dB is of a normal level.
fn changes() -> impl Strategy<Value = Step> {
    let all = || {
        Param::of(Product::Effect).filter(|param| {
            !matches!(param, Param::Gain | Param::FilterResonance | Param::Lookahead)
        })
    };
    let is_of_time =
        |param: &Param| matches!(param.spec().group, Group::Time | Group::Trigger | Group::Build);
    prop_oneof![
        8 => automation(all().filter(is_of_time).collect()),
        4 => automation(all().collect()),
        2 => automation(SLOT_PARAMS.to_vec()),
        2 => (1..12_u8).prop_map(|bar| Step::Automate(Param::AccelBar, bar.into())),
        1 => long_lanes().prop_map(|document| Step::Load(document.into())),
    ]
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn deriving_again_changes_no_sample((product, steps) in projects()) {
        // A step of the morph or of a macro waits for the one before, unless something else changes with it.
        let is_morph = |step: &Step| {
            matches!(step, Step::Send(Event::Modulation { .. }))
                || matches!(step, Step::Automate(param, _) if *param == Param::Morph || MACROS.contains(param))
        };
        let (mut plain, mut again) = (studio(product, Level::new(), 256), studio(product, Level::new(), 256));
        for step in steps.iter().filter(|(step, _)| product == Product::Effect || !is_morph(step)) {
            let step = std::slice::from_ref(step);
            prop_assert!(perform(&mut plain, step) == perform(&mut again, step), "{step:?}");
            derive_again(&mut again);
        }
    }

    /// These rightly remember more than two seconds, and are left out:
    ///
    /// - another source than the transport, and a gate that is on, since their triggers are history;
    /// - a slot that waits for the next trigger, which may be bars away;
    /// - a lane that goes on from its value at each trigger, and so sums up all periods before;
    /// - Repeat and the freq lane, which play what they have recorded;
    /// - a change of the lookahead, after which the host sets the plugin up again.
    #[test]
    fn two_seconds_after_any_changes_the_effect_sounds_as_if_it_had_always_been_so(
        document in long_lanes(),
        start in 0.0..40.0,
        steps in prop::collection::vec((changes(), 0..9000_usize), 1..24),
    ) {
        let new = || studio(Product::Effect, Level::new(), 256).playing_from(start);
        let mut used = new().with("trigger", "transport");
        used.load(document);
        perform(&mut used, &steps);
        used = used.with_all("trigger=transport gate=off slot_change=now repeat=off");
        if !used.settings.is_on(Param::TriggerOnce) {
            used.set("retrigger", "restart");
        }
        let mut fresh = new();
        fresh.settings = used.settings.clone();
        fresh.set("trigger", "transport");
        fresh.load(used.document.clone());
        used.play(4 * BEAT, &[]);
        fresh.play(used.now, &[]);
        let error = difference(&used.play(BEAT, &[]), &fresh.play(BEAT, &[]));
        prop_assert!(error < 1e-3, "{} dB", decibels(error));
    }

    #[test]
    fn after_any_history_the_next_trigger_sounds_as_in_a_fresh_instance(
        (product, steps) in projects(),
        seeks in prop::collection::vec(0.0..64.0, 4),
        source in prop::sample::select(&["midi", "transport"][..]),
    ) {
        let mut used = studio(product, Level::new(), 256).with("trigger", source);
        for (steps, beat) in steps.chunks(11).zip(seeks) {
            let now = used.now;
            used = used.playing_from(beat - now as f64 / BEAT as f64);
            perform(&mut used, steps);
        }
        // What rightly remembers its past is left out: joined phrases, a tape, a ringing filter, a
        // glide, the phase and the noise of an oscillator, and a slot that a key has chosen.
        for (id, value) in [
            ("trigger", source), ("retrigger", "restart"), ("fixed_phase", "on"), ("portamento", "0"),
            ("filter0", "500"), ("filter1", "5k"), ("band_low", "20"), ("band_high", "20k"),
            ("slot_keys", "select"), ("slot_keys", "off"), ("trigger_channel", "any"),
            ("trigger_low_key", "0"), ("trigger_high_key", "127"), ("trigger_offset", "0"),
        ] {
            used.set(id, value);
        }
        let mut document = used.document.clone();
        for slot in SlotId::ALL {
            document[slot].own = Default::default();
            document[slot][Lane::Freq].take_if(|_| product == Product::Effect);
        }
        used.load(document);
        let ends = [0, 1].map(|channel| [121, 120].map(|number| (0, Event::Controller { channel, number, value: 0.0 })));
        used.play(BEAT - used.now % 256, ends.as_flattened());

        let mut fresh = studio(product, Level::new(), 256);
        fresh.settings = used.settings.clone();
        fresh.set("trigger", source);
        fresh.load(used.document.clone());
        let error = difference(&settled(&mut used, 100.0), &settled(&mut fresh, 100.0));
        prop_assert!(error < 1e-4, "{} dB", decibels(error));
    }
}

#[test]
fn a_seek_that_brings_the_waiting_slot_brings_its_filter_too() {
    let rig = effect("(0,1)").slot(2, Lane::Amp, "(0,1)").lane(Lane::Filter, "(0,0)");
    let mut rig = rig.with("trigger", "transport").with("trigger_rate", "1/1");
    rig = rig.with("slot_change", "trigger").fed(sine(5000.0)).playing_from(0.0);
    assert!(peak(&rig.play(BEAT, &[])[4800..]) < 0.001);
    rig.set("slot", "2");
    rig = rig.playing_from(40.0);
    assert_within(peak(&rig.play(BEAT, &[])[4800..]), 1.0, 0.01);
}

#[test]
fn at_the_end_of_a_morph_an_edit_of_the_other_slot_does_not_attack_again() {
    let (pad, unlike) = ("(0,0)(.1,1,bend:0)|(.2,0)", "(0,0)(.05,1)(.1,1)|(.2,0)");
    for before in [unlike, ""] {
        let mut rig = effect(before).slot(2, Lane::Amp, pad).with("morph", "100");
        rig.play(BEAT, &[(0, on(60))]);
        rig.draw(Lane::Amp, pad);
        assert_curve(&rig.play(4800, &[]), 1e-6, |_| 1.0);
    }
}

#[test]
fn a_rise_that_comes_with_the_end_of_a_fitted_ramp_has_its_drawn_length() {
    let mut rig = effect("").owning(1, "accel_ends_on=16/1").playing_from(0.0);
    rig.play(0, &[(0, on(60))]);
    let mut document = Document::default();
    document[Lane::Pan] = "(0,.5)(.1,1,bend:0)| steady".parse().ok();
    rig.load(document);
    assert_within(rig.play(BEAT, &[])[9600], 0.0, 1e-6);
}
