//! What every part of the editor works with during one frame.

use std::sync::Arc;

use egui::{Color32, Response};
use envelope_core::Envelope;
use stickpoint_engine::Monitor;
use stickpoint_sound::{Lane, Param, Product, Settings, SlotId};

use super::model::{
    Change, Draft, Notice, Overview, Played, PlayedCache, Scale, Session, Span, TimeBase, Tools,
    View,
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
    pub settings: Settings,
    pub session: &'a mut Session,
    pub tools: &'a mut Tools,
    pub view: &'a mut View,
    pub curves: &'a PlayedCache,
    /// What the envelopes were fitted to.
    pub recording: &'a mut Option<Overview>,
    /// The instrument's drawn note.
    pub note: Option<&'a Overview>,
    /// The user has asked for a duck in the shape of the sidechain's last hit.
    pub fits_hit: bool,
    /// What the thing under the pointer does.
    pub hint: Option<String>,
    /// Text from the clipboard that has yet to be read.
    pub pasted: Option<(String, Placement)>,
    /// Until when, in egui's time, a parameter's gesture stays open without further input.
    pub turn_deadline: &'a mut f64,
}

impl Scene<'_> {
    pub fn hint(&mut self, response: &Response, text: impl Into<String>) {
        if response.hovered() || response.dragged() || (response.has_focus() && self.hint.is_none()) {
            self.hint = Some(text.into());
        }
    }

    pub fn color(&self) -> Color32 {
        theme::lane_color(self.session.lane())
    }

    pub fn time_base(&self) -> TimeBase {
        let tempo = self.monitor.tempo();
        TimeBase {
            unit: self.settings.choice(Param::TimeUnit),
            bpm: tempo.bpm.into(),
            beats_per_bar: tempo.beats_per_bar.into(),
        }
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
        self.recording.as_ref().or(self.note)
    }

    /// `slot` and `morph_slot`, while a morph is in use and one of them is being edited.
    pub fn morph_ends(&self) -> Option<[SlotId; 2]> {
        self.session.morph_ends(&self.settings).filter(|ends| ends.contains(&self.session.slot()))
    }

    /// The key that selects or plays `slot`, while keys do.
    pub fn key_of(&self, slot: SlotId) -> Option<u8> {
        (0..128).find(|&key| self.settings.slot_of_key(key) == Some(slot))
    }

    /// Changes any lanes and parameters as one step.
    pub fn change(&mut self, change: impl FnOnce(&mut Change)) {
        self.session.change(self.shell, change);
        self.settings = self.session.settings(self.shell);
    }

    /// The same as part of a gesture, which lasts until the session is told to finish it.
    pub fn preview(&mut self, change: impl FnOnce(&mut Change)) {
        self.session.preview_change(self.shell, change);
        self.settings = self.session.settings(self.shell);
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut Draft)) {
        self.session.edit(self.shell, change);
    }

    /// A whole gesture on a parameter.
    pub fn set(&mut self, param: Param, value: f64) {
        self.session.turn(self.shell, param, value);
        self.session.finish(self.shell);
        self.settings.set(param, value);
    }

    /// Sets a choice or a switch, and whatever else that takes.
    pub fn choose(&mut self, param: Param, value: f64) {
        // Converting the stand-in for envelopes that could not be read would overwrite them.
        if param == Param::TimeUnit && self.session.problem.is_none() {
            let bpm = self.time_base().bpm;
            self.change(|change| change.set_time_unit(stickpoint_sound::Choice::at(value as usize), bpm));
            self.view.fit();
        } else {
            self.set(param, value);
        }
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
