//! The file browser for importing and exporting. Native dialogs bring some hosts down.

use std::path::PathBuf;

use egui::{Align2, Rect, Ui, vec2};
use stickpoint_library::import::{ExportFormat, export};
use stickpoint_library::{Item, Listing, Request};
use stickpoint_sound::Lane;

use super::{Outcome, row};
use crate::layout::Cut;
use crate::scene::{Placement, Scene};
use crate::theme::{self, GAP};
use crate::widgets::{Button, Icon, entry, menu, modal, text};

pub struct Explorer {
    /// `None` until the worker has read the folder.
    listing: Option<Listing>,
    /// What the address box holds.
    address: String,
    /// The name and format to export as; `None` when importing.
    target: Option<(String, ExportFormat)>,
}

impl Explorer {
    pub fn import() -> Self {
        Self { listing: None, address: String::new(), target: None }
    }

    pub fn export(name: String) -> Self {
        Self { target: Some((name, ExportFormat::Scorefile)), ..Self::import() }
    }

    pub fn list(&mut self, listing: Listing) {
        self.address = listing.folder.display().to_string();
        self.listing = Some(listing);
    }

    pub fn show(&mut self, ui: &Ui, scene: &mut Scene) -> Option<Outcome> {
        let title = if self.target.is_some() { "Export the lanes" } else { "Import an envelope" };
        let mut request = None;
        let is_dismissed = modal::show(ui, title, vec2(620.0, 440.0), |ui, mut rect| {
            let (address, footer) = (rect.cut_top(28.0), rect.cut_bottom(28.0));
            let requests = [
                self.address_bar(ui, address),
                self.items(ui, rect.shrink2(vec2(0.0, GAP))),
                self.footer(ui, scene, footer),
            ];
            request = requests.into_iter().flatten().next();
        });
        request.map(Outcome::Request).or(is_dismissed.then_some(Outcome::Dismissed))
    }

    fn address_bar(&mut self, ui: &mut Ui, mut row: Rect) -> Option<Request> {
        let parent = self.listing.as_ref().and_then(|listing| listing.parent.clone());
        let up = Button::new("Parent folder").icon(Icon::Up).enabled(parent.is_some());
        let up = up.show(ui, row.cut_left(32.0));
        row.cut_left(GAP);
        let address = entry::line(ui, row, "Folder", &mut self.address);
        let typed = entry::is_entered(&address).then(|| PathBuf::from(self.address.trim()));
        let folder = typed.or(parent.filter(|_| up.clicked()))?;
        Some(Request::Browse { folder: Some(folder) })
    }

    fn items(&mut self, ui: &mut Ui, rect: Rect) -> Option<Request> {
        ui.painter().rect_filled(rect, theme::RADIUS, theme::WINDOW);
        let Some(listing) = self.listing.as_ref().filter(|listing| !listing.items.is_empty())
        else {
            let note = if self.listing.is_some() { "This folder is empty." } else { "Reading…" };
            text(ui, rect, Align2::CENTER_CENTER, note, theme::BODY, theme::LABEL);
            return None;
        };
        let mut request = None;
        // Each folder has its own scroll position.
        let list = listing.folder.to_string_lossy();
        row::list(ui, &list, rect.shrink(4.0), (&listing.items, 24.0), |ui, mut rect, item| {
            let Item { name, path, is_folder } = item;
            let is_clicked = Button::new(name).label("").flat().show(ui, rect).clicked();
            let (icon, color) =
                if *is_folder { (Icon::Folder, theme::ACCENT) } else { (Icon::File, theme::LABEL) };
            icon.paint(ui.painter(), rect.cut_left(30.0).center(), color);
            text(ui, rect, Align2::LEFT_CENTER, name, theme::BODY, theme::TEXT);
            match &mut self.target {
                _ if !is_clicked => {}
                _ if *is_folder => request = Some(Request::Browse { folder: Some(path.clone()) }),
                Some((target, _)) => target.clone_from(name),
                None => request = Some(Request::Import { path: path.clone() }),
            }
        });
        request
    }

    fn footer(&mut self, ui: &mut Ui, scene: &mut Scene, mut row: Rect) -> Option<Request> {
        let Some((name, format)) = &mut self.target else {
            if Button::new("Paste instead").show(ui, row.cut_right(110.0)).clicked() {
                scene.paste(Placement::WholeLane);
            }
            let note = "Click a scorefile, a Vital LFO, a table or a preset.";
            text(ui, row, Align2::LEFT_CENTER, note, theme::BODY, theme::LABEL);
            return None;
        };
        let document = scene.session.document().clone();
        let lanes = || Lane::ALL.into_iter().filter_map(|l| Some((l.id(), document[l].as_ref()?)));
        let is_ready = lanes().next().is_some() && !name.trim().is_empty();
        let write = Button::new("Write file").lit(true, theme::ACCENT).enabled(is_ready);
        let write = write.show(ui, row.cut_right(84.0));
        row.cut_right(GAP);
        let picker = Button::new("Format").label(format_name(*format)).with_menu();
        let picker = picker.show(ui, row.cut_right(90.0));
        let formats = [ExportFormat::Scorefile, ExportFormat::Json];
        let picked = menu::choose(&picker, formats, Some(*format), |f| format_name(f).to_owned());
        *format = picked.unwrap_or(*format);
        row.cut_right(GAP);
        let is_entered = entry::is_entered(&entry::line(ui, row, "File name", name));
        if !(write.clicked() || (is_entered && is_ready)) {
            return None;
        }
        let extension = format!(".{}", format.extension());
        let file = format!("{}{extension}", name.trim().trim_end_matches(&extension));
        let path = self.listing.as_ref()?.folder.join(file.replace(['/', '\\'], "-"));
        Some(Request::Export { path, text: export(*format, lanes()), overwrite: false })
    }
}

fn format_name(format: ExportFormat) -> &'static str {
    match format {
        ExportFormat::Scorefile => "Scorefile",
        ExportFormat::Json => "JSON",
        ExportFormat::SuperCollider => "SuperCollider",
    }
}
