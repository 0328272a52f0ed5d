//! What is wrong with a set-up that would puzzle its user, and the ways out.

use stickpoint_engine::Triggers;
use stickpoint_sound::{MORPH_SOURCES, Param, Product, TriggerDetect, TriggerSource};

use super::strip;
use crate::canvas::cut;
use crate::model::is_morphing;
use crate::scene::Scene;

/// A button in a message: its name, its hint, and what it does.
pub type Offer = (&'static str, &'static str, fn(&mut Scene));
type Advice = (&'static str, &'static [Offer]);

const SOURCES: [Offer; 2] = [
    (
        "Use the transport",
        "Every lane repeats at its own rate, in time with the song.",
        use_transport,
    ),
    ("Use the sidechain", "Starts the envelopes with each hit on the sidechain.", use_sidechain),
];
const OWN_RATES: Offer = (
    "Give it its own rate",
    "The song triggers once, and each lane loops by itself.",
    use_transport,
);
const LOOP: Offer = ("Loop it", "Repeats the lane in time with the song.", loop_lane);
const MORPH: Offer = ("Morph to a copy", "Copies the slot to an empty one.", strip::start_morph);
const REWIND: Offer = ("Turn Morph to 0", "Leaves the morph to the player.", |scene| {
    scene.set(Param::Morph, 0.0);
});

pub fn advice(scene: &Scene) -> Option<Advice> {
    let (envelope, settings) = (scene.session.envelope()?, &scene.settings);
    // All of this is about the trigger and the morph.
    if scene.session.is_aside(settings) {
        return None;
    }
    let is_once = scene.triggers() == Some(Triggers::Once);
    if cut::time(scene).is_some() {
        Some(("The next trigger cuts this lane short.", &[OWN_RATES]))
    } else if is_once
        && envelope.loop_point().is_none()
        && envelope.attack_duration() > 0.0
        && !settings.is_on(Param::Roll)
    {
        Some(("Without a loop, this lane plays once, at the song's start.", &[LOOP]))
    } else if is_once && settings.is_on(Param::Repeat) {
        Some((
            "Repeat records at each trigger, and the song triggers once. Build up, or trigger more often.",
            &[],
        ))
    } else if is_morphing(settings) && settings[Param::Slot] == settings[Param::MorphSlot] {
        Some(("Morph leads from this slot to itself, and so does nothing.", &[MORPH]))
    } else if settings[Param::Morph] == 1.0
        && MORPH_SOURCES[1..].iter().any(|&it| settings[it] > 0.0)
    {
        Some(("Morph is at its end, so playing cannot add to it.", &[REWIND]))
    } else {
        about_midi(scene)
    }
}

fn awaits_midi(scene: &Scene) -> bool {
    scene.product == Product::Effect
        && scene.settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Midi
}

fn about_midi(scene: &Scene) -> Option<Advice> {
    match (scene.monitor.notes(), scene.monitor.triggers()) {
        _ if !awaits_midi(scene) || scene.settings.is_on(Param::Gate) => None,
        (0, _) => Some(("No MIDI yet. Route notes to this plugin, or", &SOURCES)),
        // Keys that select slots are not meant to trigger.
        (_, 0) if scene.settings.is_on(Param::SlotKeys) => None,
        (_, 0) => {
            Some(("Notes arrive, but none is on the trigger's channel and within its keys.", &[]))
        }
        _ => None,
    }
}

fn use_transport(scene: &mut Scene) {
    scene.retime(false, |change| change.use_transport());
}

fn loop_lane(scene: &mut Scene) {
    scene.retime(false, |change| {
        *change.envelope() = change.envelope().take().map(|it| it.with_steady(false));
        change.loop_in_time(change.slot, change.lane);
    });
}

fn use_sidechain(scene: &mut Scene) {
    scene.change(|change| {
        change.set_source(TriggerSource::Sidechain);
        change.choose(Param::TriggerDetect, TriggerDetect::Onset);
    });
}
