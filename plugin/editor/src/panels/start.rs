//! Ways out for an effect that waits for MIDI which never comes.

use envelope_core::{Envelope, Point};
use stickpoint_sound::{
    Choice, Document, Feel, Lane, NoteValue, Param, Product, SlotId, TimeUnit, TriggerDetect,
    TriggerSource,
};

use crate::model::Change;
use crate::scene::Scene;

/// A button in a message: its name, its hint, and what it does.
pub type Offer = (&'static str, &'static str, fn(&mut Scene));

const OFFERS: [Offer; 2] = [
    ("Use the transport", "Starts the envelopes on every beat of the song.", use_transport),
    ("Use the sidechain", "Starts the envelopes with each hit on the sidechain.", use_sidechain),
];

/// Why MIDI does nothing, if it does nothing, and what else could trigger.
pub fn advice(scene: &Scene) -> Option<(&'static str, &'static [Offer])> {
    let is_waiting = scene.product == Product::Effect
        && scene.settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Midi
        && scene.session.envelope().is_some();
    match (scene.monitor.notes(), scene.monitor.triggers()) {
        _ if !is_waiting => None,
        (0, _) => Some(("No MIDI yet. Route notes to this plugin, or", &OFFERS)),
        // Keys that select slots are not meant to trigger.
        (_, 0) if scene.settings.is_on(Param::SlotKeys) => None,
        (_, 0) => {
            Some(("Notes arrive, but none is on the trigger's channel and within its keys.", &[]))
        }
        _ => None,
    }
}

fn use_transport(scene: &mut Scene) {
    let bpm = scene.time_base().bpm;
    scene.change(|change| {
        let is_untouched = *change.lanes() == Document::initial(Product::Effect)[SlotId::FIRST];
        choose(change, Param::Trigger, TriggerSource::Transport);
        choose(change, Param::TriggerRate, NoteValue::Quarter);
        choose(change, Param::TriggerFeel, Feel::Straight);
        change.set_time_unit(TimeUnit::Beats, bpm);
        if is_untouched {
            change.lanes()[Lane::Amp] = pump();
        }
    });
    scene.view.fit();
}

fn use_sidechain(scene: &mut Scene) {
    scene.change(|change| {
        choose(change, Param::Trigger, TriggerSource::Sidechain);
        choose(change, Param::TriggerDetect, TriggerDetect::Onset);
    });
}

fn choose(change: &mut Change, param: Param, option: impl Choice) {
    change.settings.set(param, option.index() as f64);
}

/// One beat long. It rests at 1, so that a stopped song is not silenced.
fn pump() -> Option<Envelope> {
    let fall = [(0.0, 1.0), (0.02, 0.0), (0.125, 0.0)].map(|(x, y)| Point::new(x, y));
    let pump = Envelope::new(fall.into_iter().chain([Point::bent(1.0, 1.0, -4.0)])).ok()?;
    Some(pump.with_restarts(true).with_loop_jumps(true))
}
