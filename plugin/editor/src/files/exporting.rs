//! What the file browser exports, and as what.

use egui::{Rect, Ui};
use stickpoint_library::import::{ExportFormat, export, named_lanes};
use stickpoint_sound::{Document, SlotId};

use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{Button, entry, menu};

pub struct Export {
    pub name: String,
    format: ExportFormat,
    has_all_slots: bool,
}

impl Export {
    pub fn new(name: String) -> Self {
        Self { name, format: ExportFormat::Scorefile, has_all_slots: true }
    }

    /// Returns the file's name and its text once the user has confirmed them.
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene, mut row: Rect) -> Option<(String, String)> {
        let document = self.document(scene);
        let lanes = named_lanes(&document);
        let is_ready = !lanes.is_empty() && !self.name.trim().is_empty();
        let write = Button::new("Write file").lit(true, theme::ACCENT).enabled(is_ready);
        let write = write.show(ui, row.cut_right(84.0));
        row.cut_right(GAP);
        let picker = Button::new("Format").choice(self.format.name());
        let picker = picker.show(ui, row.cut_right(130.0));
        let picked =
            menu::choose(&picker, ExportFormat::ALL, Some(self.format), |f| f.name().into());
        self.format = picked.unwrap_or(self.format);
        row.cut_right(GAP);
        self.slot_picker(ui, scene, &mut row);
        let is_entered = entry::is_entered(&entry::line(ui, row, "File name", &mut self.name));
        (write.clicked() || (is_entered && is_ready)).then(|| {
            let extension = format!(".{}", self.format.extension());
            let stem = self.name.trim().trim_end_matches(&extension).replace(['/', '\\'], "-");
            let lanes = lanes.iter().map(|(name, envelope)| (name.as_str(), *envelope));
            (stem + &extension, export(self.format, lanes))
        })
    }

    /// It shows only to those who use slots.
    fn slot_picker(&mut self, ui: &Ui, scene: &Scene, row: &mut Rect) {
        if SlotId::ALL[1..].iter().all(|&slot| scene.session.document()[slot].is_empty()) {
            return;
        }
        let name = |has_all: bool| if has_all { "All slots" } else { "This slot" };
        let picker = Button::new("Slots to export").choice(name(self.has_all_slots));
        let picker = picker.show(ui, row.cut_right(90.0));
        let picked =
            menu::choose(&picker, [true, false], Some(self.has_all_slots), |a| name(a).into());
        self.has_all_slots = picked.unwrap_or(self.has_all_slots);
        row.cut_right(GAP);
    }

    /// A single slot is written as the first, whose lanes name no slot.
    fn document(&self, scene: &Scene) -> Document {
        if self.has_all_slots {
            return scene.session.document().clone();
        }
        let mut document = Document::default();
        document[SlotId::FIRST] = scene.session.lanes().clone();
        document
    }
}
