//! The form for saving or renaming a preset. It stays open until the file has been written.

use std::path::PathBuf;

use egui::{Ui, vec2};
use stickpoint_library::{Preset, Request};
use stickpoint_sound::SlotId;

use super::{Outcome, catalog, slotting};
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{Button, entry, modal};

#[derive(Default)]
pub struct Naming {
    name: String,
    description: String,
    tags: String,
    /// The file and the name of the preset that is being renamed; `None` when saving.
    renames: Option<(PathBuf, String)>,
    /// The one slot that is being saved, if not all are.
    slot: Option<SlotId>,
    has_focus: bool,
}

impl Naming {
    /// It starts with the words of the preset that the sound came from.
    pub fn save(origin: Option<&Preset>) -> Self {
        origin.map_or_else(Self::default, |preset| Self {
            name: preset.name.clone(),
            description: preset.description.clone(),
            tags: preset.tags.join(", "),
            ..Self::default()
        })
    }

    pub fn save_slot(scene: &Scene, slot: SlotId) -> Self {
        let name = scene.session.document()[slot].label.as_str().to_owned();
        Self { name, slot: Some(slot), ..Self::default() }
    }

    pub fn rename(path: PathBuf, name: &str) -> Self {
        Self { name: name.to_owned(), renames: Some((path, name.to_owned())), ..Self::default() }
    }

    /// Whether the new name is that of the sound in the editor.
    pub fn names_the_sound(&self, scene: &Scene) -> bool {
        let is_loaded = |old: &str| scene.session.preset() == Some(&catalog::user_key(old));
        self.slot.is_none() && self.renames.as_ref().is_none_or(|(_, old)| is_loaded(old))
    }

    pub fn show(&mut self, ui: &Ui, scene: &Scene) -> Option<Outcome> {
        let (title, verb, count) = match (&self.renames, self.slot) {
            (Some(_), _) => ("Rename the preset", "Rename preset", 1),
            (None, Some(_)) => ("Save the slot as a preset", "Save preset", 3),
            (None, None) => ("Save a preset", "Save preset", 3),
        };
        let mut is_confirmed = false;
        let size = vec2(420.0, 72.0 + 36.0 * count as f32);
        let is_dismissed = modal::show(ui, title, size, |ui, mut rect| {
            let lines = [
                ("Name", &mut self.name),
                ("Description", &mut self.description),
                ("Tags, with commas between them", &mut self.tags),
            ];
            for (name, text) in lines.into_iter().take(count) {
                let line = entry::line(ui, rect.cut_top(28.0), name, text);
                rect.cut_top(GAP);
                is_confirmed |= entry::is_entered(&line);
                if !self.has_focus && !ui.is_sizing_pass() {
                    entry::select_all(ui, line.id, text);
                    self.has_focus = true;
                }
            }
            let is_named = !self.name.trim().is_empty();
            let button = Button::new(verb).accent(true, theme::ACCENT).enabled(is_named);
            is_confirmed |= button.show(ui, rect.cut_bottom(28.0).cut_right(116.0)).clicked();
            is_confirmed &= is_named;
        });
        let request = is_confirmed.then(|| Outcome::Request(self.request(scene)));
        request.or(is_dismissed.then_some(Outcome::Dismissed))
    }

    fn request(&self, scene: &Scene) -> Request {
        let name = self.name.trim().to_owned();
        if let Some((path, _)) = &self.renames {
            return Request::Rename { path: path.clone(), name, overwrite: false };
        }
        let tags = self.tags.split(',').map(str::trim).filter(|tag| !tag.is_empty());
        let preset = Preset {
            name,
            description: self.description.trim().to_owned(),
            tags: tags.map(str::to_owned).collect(),
            ..slotting::preset(scene, self.slot)
        };
        Request::Save { preset: Box::new(preset), overwrite: false }
    }
}
