//! What the file browser exports, and as what.

use std::path::PathBuf;

use egui::{Rect, Ui};
use stickpoint_library::import::{Entry, ExportFormat, entries_of, export_entries};
use stickpoint_library::midi::Roll;
use stickpoint_library::{Contents, typed_path};
use stickpoint_sound::{Document, Param, Product, SlotId};

use super::slotting;
use crate::double_click::is_clicked_once;
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{Button, entry, menu};

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Lanes(ExportFormat),
    /// The notes and controllers of the ramp.
    Midi,
}

impl Format {
    fn all() -> impl Iterator<Item = Self> {
        ExportFormat::ALL.map(Self::Lanes).into_iter().chain([Self::Midi])
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Lanes(format) => format.extension(),
            Self::Midi => "mid",
        }
    }

    /// The one that a file of this name should hold.
    fn named(name: &str) -> Option<Self> {
        let (_, extension) = name.trim().rsplit_once('.')?;
        Self::all().find(|format| format.extension().eq_ignore_ascii_case(extension))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Lanes(format) => format.name(),
            Self::Midi => "MIDI file",
        }
    }
}

pub struct Export {
    name: String,
    format: Format,
    has_all_slots: bool,
}

impl Export {
    /// Whoever sends notes is likely to want them as a file, and only JSON holds own values.
    pub fn new(name: String, scene: &Scene) -> Self {
        let document = scene.session.document();
        let format = match SlotId::ALL.iter().any(|&slot| !document[slot].own.is_empty()) {
            _ if scene.settings.is_on(Param::NoteOut) => Format::Midi,
            true => Format::Lanes(ExportFormat::Json),
            false => Format::Lanes(ExportFormat::Scorefile),
        };
        Self { name, format, has_all_slots: true }
    }

    /// If `path` ends in a file to export, takes its name. Returns the folder.
    pub fn take_name(&mut self, mut path: PathBuf) -> PathBuf {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if Format::named(&name).is_some() {
            self.rename(name);
            path.pop();
        }
        path
    }

    /// The format follows the name's extension.
    pub fn rename(&mut self, name: String) {
        (self.format, self.name) = (Format::named(&name).unwrap_or(self.format), name);
    }

    /// Returns the file's name or whole path, and its contents, once the user has confirmed them.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        mut row: Rect,
    ) -> Option<(PathBuf, Contents)> {
        let lanes = entries_of(&self.document(scene));
        let is_ready = !lanes.is_empty() && !self.name.trim().is_empty();
        let write = Button::new("Write file").accent(true, theme::ACCENT).enabled(is_ready);
        let write = write.show(ui, row.cut_right(84.0));
        row.cut_right(GAP);
        let picker = Button::new("Format").choice(self.format.name());
        let picker = picker.show(ui, row.cut_right(130.0));
        let has_cues = !scene.session.document().cues.is_empty();
        let has_own = lanes.iter().any(Entry::describes_slot);
        let has_ties = lanes.iter().flat_map(|it| &it.envelope).any(|it| !it.ties().is_empty());
        let name = |format: Format| {
            let Format::Lanes(it) = format else { return format.name().to_owned() };
            let lost = [
                (has_own && !it.describes_slots()).then_some("own values"),
                (has_ties && !it.holds_ties()).then_some("macros"),
                has_cues.then_some("cues"),
            ];
            match Vec::from_iter(lost.into_iter().flatten()).join(" or ").as_str() {
                "" => it.name().to_owned(),
                lost => format!("{}, without {lost}", it.name()),
            }
        };
        let picked = menu::choose(&picker, Format::all(), Some(self.format), name);
        self.format = picked.unwrap_or(self.format);
        row.cut_right(GAP);
        if self.format != Format::Midi {
            self.slot_picker(ui, scene, &mut row);
        }
        let name = entry::line(ui, row, "File name", &mut self.name);
        if name.changed() {
            self.rename(self.name.clone());
        }
        (is_clicked_once(&write) || (entry::is_entered(&name) && is_ready)).then(|| {
            let contents = match self.format {
                Format::Lanes(format) => Contents::Text(export_entries(format, &lanes)),
                Format::Midi => Contents::Midi(Box::new(roll(scene))),
            };
            (self.file(), contents)
        })
    }

    /// A preset's name may hold a slash, so only a whole path leads to another folder.
    fn file(&self) -> PathBuf {
        let whole = Some(typed_path(&self.name)).filter(|path| path.is_absolute());
        let mut path = whole.unwrap_or_else(|| self.name.trim().replace(['/', '\\'], "-").into());
        if Format::named(&path.to_string_lossy()).is_some() {
            path.set_extension("");
        }
        path.add_extension(self.format.extension());
        path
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

/// The slot on the canvas or the cues, at the host's tempo and meter.
fn roll(scene: &Scene) -> Roll {
    let (product, mut preset) = (scene.product, slotting::preset(scene, None));
    // A cue's slot would otherwise play between the cues too.
    if scene.session.cue().is_none() {
        preset.settings.set(Param::Slot, scene.session.slot().number() as f64);
    }
    let key = match product {
        Product::Instrument => scene.drawn_key(),
        Product::Effect => scene.settings[Param::NoteKey] as u8,
    };
    Roll { product, preset, tempo: scene.session.tempo, key }
}
