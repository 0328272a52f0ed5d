//! What every part of the editor works with during one frame.

use std::sync::Arc;

use egui::{Color32, Rect, Response};
use envelope_core::Envelope;
use stickpoint_engine::{Monitor, Triggers};
use stickpoint_sound::{
    Choice, Lane, Param, Product, Settings, SlotId, SlotKeys, TimeUnit, TriggerSource,
};

use super::model::{
    Change, Draft, Notice, Overview, Played, PlayedCache, Scale, Sentence, Session, Span, TimeBase,
    TimeSnap, Tools, View,
};
use super::{Shell, theme};

/// Where an imported envelope goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    #[default]
    WholeLane,
    AfterSelection,
}

pub struct Scene<'a> {
    pub product: Product,
    pub shell: &'a dyn Shell,
    pub monitor: &'a Monitor,
    /// What the shown slot plays with: its own values, and the host's for the rest.
    pub settings: Settings,
    pub session: &'a mut Session,
    pub tools: &'a mut Tools,
    pub view: &'a mut View,
    pub curves: &'a PlayedCache,
    /// The instrument's drawn note.
    pub note: Option<&'a Overview>,
    /// The user has asked for a duck in the shape of the sidechain's last hit.
    pub fits_hit: bool,
    /// The scale that the user has just chosen, which new instances are to have too.
    pub chosen_scale: Option<f32>,
    /// The slot under the pointer and its place, for what is dragged there.
    pub pointed_slot: Option<(SlotId, Rect)>,
    /// What the thing under the pointer does.
    pub hint: Option<String>,
    /// Text from the clipboard that has yet to be read.
    pub pasted: Option<(String, Placement)>,
    /// Until when, in egui's time, a parameter's gesture stays open without further input.
    pub turn_deadline: &'a mut f64,
}

impl Scene<'_> {
    pub fn hint(&mut self, response: &Response, text: impl Into<String>) {
        if response.hovered() || response.dragged() || (response.has_focus() && self.hint.is_none())
        {
            self.hint = Some(text.into());
        }
    }

    pub fn color(&self) -> Color32 {
        theme::lane_color(self.session.lane())
    }

    /// The host's parameters.
    pub fn shared(&self) -> Settings {
        self.session.shared(self.shell)
    }

    pub fn time_base(&self) -> TimeBase {
        TimeBase::new(&self.settings, self.session.tempo)
    }

    /// How the transport triggers, if it does.
    pub fn triggers(&self) -> Option<Triggers> {
        Triggers::of(self.product, &self.settings, self.time_base().beats_per_bar)
    }

    /// Whether the detector triggers, from the input or the sidechain.
    pub fn follows_audio(&self) -> bool {
        let source = self.settings.choice(Param::Trigger);
        self.product == Product::Effect
            && matches!(source, TriggerSource::Audio | TriggerSource::Sidechain)
    }

    /// Whether a release is part of what is heard. The transport lets go only when the song stops,
    /// and a build or a cue that ends gives way to what was playing.
    pub fn releases(&self) -> bool {
        self.triggers().is_none() && self.session.cue().is_none()
    }

    pub fn sentence(&self) -> Sentence {
        self.session.sentence(&self.settings)
    }

    pub fn time_snap(&self) -> TimeSnap {
        self.tools.grid(self.time_base().unit)
    }

    /// The chosen lane as it is played, unless it is off.
    pub fn played(&self) -> Option<Arc<Played>> {
        self.played_on(self.session.lane())
    }

    pub fn played_on(&self, lane: Lane) -> Option<Arc<Played>> {
        Some(self.curves.get(self.session.lanes()[lane].as_ref()?, lane, &self.settings))
    }

    pub fn scale(&self) -> Scale {
        let points = self.session.envelope().map(Envelope::points).unwrap_or_default();
        Scale::new(self.session.lane(), &self.settings, Span::around(points.iter().map(|p| p.y)))
    }

    /// The waveform that belongs behind the curve.
    pub fn backdrop(&self) -> Option<&Overview> {
        self.session.recording().map(|recording| &recording.overview).or(self.note)
    }

    /// `slot` and `morph_slot`, while a morph is in use and one of them is being edited.
    pub fn morph_ends(&self) -> Option<[SlotId; 2]> {
        self.session.morph_ends(&self.settings).filter(|ends| ends.contains(&self.session.slot()))
    }

    /// The key that selects or plays `slot`, while keys do.
    pub fn key_of(&self, slot: SlotId) -> Option<u8> {
        (0..128).find(|&key| self.settings.slot_of_key(key) == Some(slot))
    }

    /// The key of the drawn note. A drum of a kit has its own.
    pub fn drawn_key(&self) -> u8 {
        let is_kit = self.settings.choice::<SlotKeys>(Param::SlotKeys) == SlotKeys::Play;
        self.key_of(self.session.slot()).filter(|_| is_kit).unwrap_or(self.tools.reference_key)
    }

    /// Whether the pitch depends on the key.
    pub fn tracks_keys(&self) -> bool {
        self.settings[Param::PitchTracking] > 0.0
    }

    /// Changes any lanes and parameters as one step.
    pub fn change(&mut self, change: impl FnOnce(&mut Change)) {
        let mut has_claimed = false;
        self.session.change(self.shell, |open| {
            change(open);
            has_claimed = open.has_claimed;
        });
        self.settings = self.session.settings(self.shell);
        if has_claimed {
            self.tell("The other slots stay as they were. Marked values are only in this one.");
        }
    }

    /// The same as part of a gesture, which lasts until the session is told to finish it.
    pub fn preview(&mut self, change: impl FnOnce(&mut Change)) {
        self.session.preview_change(self.shell, change);
        self.settings = self.session.settings(self.shell);
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut Draft)) {
        self.session.edit(self.shell, change);
    }

    /// What `edit` would make of the chosen lane. Warns if that cannot be.
    pub fn edited(&mut self, edit: impl FnOnce(&mut Draft)) -> Option<Envelope> {
        let mut draft = self.session.draft()?;
        edit(&mut draft);
        draft.finish().map(|(envelope, _)| envelope).map_err(|problem| self.warn(problem)).ok()
    }

    /// Changes the sound as one step, and shows all of the lane. With `syncs`, the slot follows the
    /// tempo from then on.
    pub fn retime(&mut self, syncs: bool, change: impl FnOnce(&mut Change)) {
        let syncs = syncs && self.time_base().unit == TimeUnit::Seconds;
        self.change(|open| {
            change(open);
            if syncs {
                open.count_beats();
            }
        });
        self.view.fit();
        if syncs {
            self.tell("Time is in beats, so the envelopes follow the tempo.");
        }
    }

    /// A whole gesture on a parameter.
    pub fn set(&mut self, param: Param, value: f64) {
        self.session.turn(self.shell, param, value);
        self.session.finish(self.shell);
        self.settings.set(param, value);
    }

    /// Sets a choice or a switch, and whatever else that takes.
    pub fn choose(&mut self, param: Param, value: f64) {
        match param {
            // Redrawing the stand-in for envelopes that could not be read would overwrite them.
            _ if self.session.problem.is_some() => return self.set(param, value),
            Param::TimeUnit | Param::FreqScale | Param::FilterType => {
                self.change(|it| it.convert(param, |it| it.set(param, value)));
            }
            Param::Trigger => self.change(|it| it.set_source(Choice::at(value as usize))),
            Param::NoteOut | Param::Repeat => self.change(|it| it.set_roll(param, value)),
            _ => return self.set(param, value),
        }
        self.view.fit();
    }

    /// Part of a gesture, which ends at `deadline` unless it is turned again.
    pub fn turn(&mut self, param: Param, value: f64, deadline: f64) {
        self.session.turn(self.shell, param, value);
        self.settings.set(param, value);
        *self.turn_deadline = deadline;
    }

    /// Says whether the clipboard took `text`.
    pub fn copy(&mut self, text: String) -> bool {
        let result = self.shell.copy(text);
        match &result {
            Ok(()) => self.tell("Copied as text."),
            Err(problem) => self.warn(format!("Nothing was copied: {problem}")),
        }
        result.is_ok()
    }

    pub fn paste(&mut self, placement: Placement) {
        match self.shell.paste() {
            Ok(text) => self.pasted = Some((text, placement)),
            Err(problem) => self.warn(format!("The clipboard could not be read: {problem}")),
        }
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.session.notice = Some(Notice::Done(text.into()));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.session.notice = Some(Notice::Problem(text.into()));
    }
}
