//! A rate for each lane: under the transport every lane is a loop, locked to the song.

use envelope_core::Envelope;
use stickpoint_engine::Triggers;
use stickpoint_sound::{
    Choice, Document, Lane, NoteValue, Param, Product, Settings, SlotId, SwingSteps, TimeUnit,
    TriggerSource,
};

use super::draft::{MIN_GAP, tidy};
use super::session::every_lane;
use super::time::whole;
use super::{Change, Draft, Duck, Levels, Marker, Played, Shape, TimeBase};

/// How the transport triggers where no build takes the place of its triggers.
fn triggers(product: Product, settings: &Settings, time_base: TimeBase) -> Option<Triggers> {
    let mut settings = settings.clone();
    settings.set(Param::AccelStops, 0.0);
    Triggers::of(product, &settings, time_base.beats_per_bar)
}

/// The beats between the transport's triggers if they came every `value`.
pub fn period(settings: &Settings, value: NoteValue, time_base: TimeBase) -> f64 {
    let mut settings = settings.clone();
    settings.set(Param::TriggerRate, value.index() as f64);
    settings.set(Param::TriggerOnce, 0.0);
    match triggers(Product::Effect, &settings, time_base) {
        Some(Triggers::Every(beats)) => beats,
        _ => f64::INFINITY,
    }
}

impl Change {
    /// What the transport is set to, for all slots.
    pub fn shared_triggers(&self) -> Option<Triggers> {
        triggers(self.product, &self.shared, self.time_base())
    }

    /// How the transport triggers the shown slot, whose build may take the place of its triggers.
    pub(super) fn triggers(&self) -> Option<Triggers> {
        let triggers = Triggers::of(self.product, &self.settings(), self.time_base().beats_per_bar);
        triggers.filter(|_| !self.is_aside(self.slot))
    }

    /// Whether the slot is as it was in a new instance.
    pub(super) fn is_untouched(&self, slot: SlotId) -> bool {
        self.document[slot].lanes == Document::initial(self.product)[SlotId::FIRST].lanes
    }

    pub fn set_source(&mut self, source: TriggerSource) {
        match (source, self.shared_triggers()) {
            (TriggerSource::Transport, None) => self.use_transport(),
            (TriggerSource::Transport, Some(_)) => {}
            (_, transport) => {
                self.choose(Param::Trigger, source);
                // A short trigger would cut a loop off that has no release. So a pump is a duck again.
                for slot in SlotId::ALL {
                    if transport == Some(Triggers::Once)
                        && !self.sentence_of(slot).is_ramp
                        && !self.is_aside(slot)
                    {
                        self.redraw(slot, |_, draft| draft.unloop());
                    }
                }
            }
        }
    }

    /// Lets every lane run at its own rate. One that the transport's triggers repeated keeps theirs.
    pub fn use_transport(&mut self) {
        if self.is_aside(self.slot) {
            self.choose_cue(None);
        }
        let (transport, is_untouched) = (self.shared_triggers(), self.is_untouched(self.slot));
        // A new way of triggering is new to every slot.
        let mut slots =
            if transport == Some(Triggers::Once) { self.shown_slots() } else { SlotId::ALL.into() };
        let before = SlotId::ALL.map(|slot| self.settings_of(slot));
        self.choose(Param::Trigger, TriggerSource::Transport);
        self.set(Param::TriggerOnce, 1.0);
        let is_in_eighths = transport == Some(Triggers::Every(0.5));
        let steps = if is_in_eighths { SwingSteps::Eighth } else { SwingSteps::Sixteenth };
        let mut stepless = slots.clone();
        stepless.retain(|slot| !before[slot.index()].is_on(Param::SwingSteps));
        self.set_for(&stepless, Param::SwingSteps, steps.index() as f64);
        slots.retain(|&slot| !self.is_aside(slot));
        self.set_time_unit(&slots, TimeUnit::Beats);
        if is_untouched {
            let levels = Levels::new(self.product, Lane::Amp, &self.settings());
            self.lanes()[Lane::Amp] = Shape::Duck(Duck::PUMP).envelope(levels, 1.0, 1.0);
        }
        let time_base = self.time_base();
        for (slot, lane) in every_lane().filter(|(slot, _)| slots.contains(slot)) {
            let was_in_beats = TimeUnit::Beats == before[slot.index()].choice(Param::TimeUnit);
            self.make_loop(slot, lane, |held| match transport {
                Some(Triggers::Every(period)) if held <= period * SLACK => period,
                // Sixteenths and their triplets.
                _ if was_in_beats && whole(held * 12.0).is_some() => held,
                _ => rounded_up(held, time_base),
            });
        }
    }

    /// Where the song or a cue triggers only once, a new drawing must loop to be heard again.
    pub fn keep_running(&mut self, slot: SlotId, lane: Lane) {
        let transport =
            Triggers::of(self.product, &self.settings_of(slot), self.time_base().beats_per_bar);
        let is_once =
            matches!(transport, Some(Triggers::Once | Triggers::Build)) && !self.is_aside(slot);
        // A roll plays the drawing again by itself.
        let is_rolled = self.settings_of(slot).is_on(Param::Roll);
        if (is_once || self.shown_cue_of(slot).is_some()) && !is_rolled {
            self.loop_in_time(slot, lane);
        }
    }

    /// Repeats a lane at the first plain note value that holds it.
    pub fn loop_in_time(&mut self, slot: SlotId, lane: Lane) {
        let time_base = TimeBase::new(&self.settings_of(slot), self.tempo);
        self.make_loop(slot, lane, |held| rounded_up(held, time_base));
    }

    /// `pass` gives the loop's played time for that of the held part. A lane stays as it is if it
    /// has a loop, or runs beside a ramp.
    pub fn make_loop(&mut self, slot: SlotId, lane: Lane, pass: impl FnOnce(f64) -> f64) {
        let settings = self.settings_of(slot);
        let is_beside_ramp = |it: &Envelope| it.is_steady() && self.sentence_of(slot).is_ramp;
        let is_due = |it: &&Envelope| it.loop_point().is_none() && !is_beside_ramp(it);
        let Some(envelope) = self.document[slot][lane].as_ref().filter(is_due) else { return };
        let played = Played::new(envelope, lane, &settings);
        if played.held() > 0.0 {
            let (pass, levels) = (pass(played.held()), Levels::new(self.product, lane, &settings));
            let looped = Draft::edited(envelope, |draft| {
                if pass < played.held() {
                    draft.scale_time(0, draft.held_end(), pass / played.held());
                }
                draft.loop_whole(tidy(played.held_x(pass)), levels.rest);
            });
            self.document[slot][lane] = Some(looped.with_loop_jumps(true));
        }
    }
}

/// A length may pass a note value by what rounding leaves.
pub const SLACK: f64 = 1.0 + 1e-5;

/// A beat, two if they divide the bar, or else whole bars.
fn rounded_up(time: f64, time_base: TimeBase) -> f64 {
    let (beat, bar) = (time_base.beat(), time_base.bar());
    let holds = |length: &f64| time <= length * SLACK;
    let half = Some(2.0 * beat).filter(|half| whole(bar / half).is_some());
    [beat].into_iter().chain(half).find(holds).unwrap_or((time / bar / SLACK).ceil() * bar)
}

impl Draft {
    /// Repeats all that is held, which is made to last until `x`. Its release leads to `rest`.
    fn loop_whole(&mut self, x: f64, rest: f64) {
        let (end, origin) = (self.nodes[self.held_end()].point, self.nodes[0].point.x);
        if self.held_end() == self.nodes.len() - 1 && end.y != rest {
            self.add_release((x - origin) / 4.0, rest);
        }
        if x - end.x > MIN_GAP {
            self.loop_until(x);
        } else {
            self.mark(Marker::Stick, Some(self.held_end()));
            self.mark(Marker::Loop, Some(0));
        }
    }

    /// Takes the markers off a loop that is all of the lane.
    fn unloop(&mut self) {
        if self.marked(Marker::Loop) == Some(0) && self.held_end() == self.nodes.len() - 1 {
            self.mark(Marker::Loop, None);
            self.mark(Marker::Stick, None);
        }
    }
}
