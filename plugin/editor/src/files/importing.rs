//! What becomes of a file or a paste once the worker has read it.

use stickpoint_library::import::{Entry, Imported};
use stickpoint_library::{Preset, Request};
use stickpoint_sound::{Document, Lane, Param, Settings, SlotId};

use super::placing::Plan;
use super::{Files, Preview, Question, catalog, fitting};
use crate::scene::{Placement, Scene};

/// Decibels above both the present sound and full level, from which a preset is asked about.
const SURPRISE: f64 = 3.0;

impl Files {
    pub(super) fn import(&mut self, scene: &mut Scene, imported: Imported) {
        let is_whole = self.placement == Placement::WholeLane;
        let (entries, sounds) = match imported {
            Imported::Preset(preset) if preset.suits(scene.product) && is_whole => {
                self.explorer = None;
                self.question = ask_if_louder(scene, preset);
                return;
            }
            Imported::Score { envelopes, sounds } => (envelopes, sounds),
            other => (other.into_entries(), Vec::new()),
        };
        match entries.as_slice() {
            [] => return self.fail(scene, "it has no envelopes".to_owned()),
            [Entry { envelope: Err(problem), .. }] => return self.fail(scene, problem.clone()),
            _ => {}
        }
        // A paste or a drop that holds no surprise needs no second click.
        let (preview, was_browsed) =
            (Preview::new(entries, sounds), self.explorer.take().is_some());
        let lane = scene.session.lane();
        let is_plain =
            |entry: &&Entry| entry.notes.is_empty() && entry.lane.is_none_or(|l| l == lane);
        let plan =
            preview.only().filter(is_plain).map(|entry| Plan::single(scene, entry, lane, is_whole));
        self.preview = match plan.filter(|plan| !was_browsed && plan.side_effects(scene).is_empty())
        {
            Some(plan) => {
                plan.carry_out(scene, self.placement);
                None
            }
            None => Some(preview),
        };
    }

    pub(super) fn fit_the_last_hit(&mut self, scene: &mut Scene) {
        let Some(hit) = scene.monitor.last_hit() else {
            return scene
                .warn("There is no hit yet. Play the sidechain, with Trigger on Sidechain.");
        };
        // It starts at the trigger, as the envelope does.
        let options = stickpoint_library::fit::Options { sticks: false, ..fitting::options(scene) };
        let (name, samples, sample_rate) =
            ("the last hit".to_owned(), hit.samples, hit.sample_rate);
        self.worker.request(Request::Fit { name, samples, sample_rate, options });
    }
}

/// Loads `preset`, or else returns the question whether to.
fn ask_if_louder(scene: &mut Scene, preset: Box<Preset>) -> Option<Question> {
    let now = loudest(scene.session.document(), &scene.shared());
    let then = loudest(&preset.document, &preset.settings);
    if then > now.max(0.0) + SURPRISE {
        let text = format!("“{}” plays up to {then:.0} dB above full level. Load it?", preset.name);
        return Some(Question::confirm(text, "Load", super::Outcome::Load(preset)));
    }
    catalog::load_file(scene, &preset);
    None
}

/// The most gain that any slot's amp lane and the output give together, in decibels.
fn loudest(document: &Document, shared: &Settings) -> f64 {
    let of_slot = |slot: SlotId| {
        let settings = document.settings_of(slot, shared);
        let range = settings.range(Lane::Amp);
        let points = document[slot][Lane::Amp].iter().flat_map(|amp| amp.points());
        let peak = points.map(|point| range.value(point.y).abs()).fold(range.ends[1], f64::max);
        settings[Param::Gain] + 20.0 * peak.log10()
    };
    SlotId::ALL.into_iter().map(of_slot).fold(f64::MIN, f64::max)
}
