//! The file browser for importing and exporting. Native dialogs bring some hosts down.

use egui::{Align2, Rect, Ui, vec2};
use stickpoint_library::{Item, Listing, Request, typed_path};
use stickpoint_sound::Product;

use super::exporting::Export;
use super::{Outcome, fitting, row};
use crate::double_click::is_clicked_once;
use crate::layout::Cut;
use crate::scene::{Placement, Scene};
use crate::theme::{self, GAP};
use crate::widgets::{Button, Icon, entry, modal, text};

pub struct Explorer {
    /// `None` until the worker has read the folder.
    listing: Option<Listing>,
    /// What the address box holds.
    address: String,
    /// The address box has had the keyboard, as it does when an import begins.
    has_begun: bool,
    /// `None` when importing.
    export: Option<Export>,
}

impl Explorer {
    pub fn import() -> Self {
        Self { listing: None, address: String::new(), has_begun: false, export: None }
    }

    pub fn export(export: Export) -> Self {
        Self { export: Some(export), has_begun: true, ..Self::import() }
    }

    pub fn list(&mut self, listing: Listing) {
        self.address = listing.folder.display().to_string();
        self.listing = Some(listing);
    }

    pub fn show(&mut self, ui: &Ui, scene: &mut Scene) -> Option<Outcome> {
        let title = if self.export.is_some() { "Export" } else { "Import or fit" };
        let mut request = None;
        let is_dismissed = modal::show(ui, title, vec2(620.0, 440.0), |ui, mut rect| {
            let (address, footer) = (rect.cut_top(28.0), rect.cut_bottom(28.0));
            let requests = [
                self.address_bar(ui, scene, address),
                self.items(ui, scene, rect.shrink2(vec2(0.0, GAP))),
                self.footer(ui, scene, footer),
            ];
            request = requests.into_iter().flatten().next();
        });
        request.map(Outcome::Request).or(is_dismissed.then_some(Outcome::Dismissed))
    }

    fn footer(&mut self, ui: &mut Ui, scene: &mut Scene, row: Rect) -> Option<Request> {
        let Some(export) = &mut self.export else {
            import_footer(ui, scene, row);
            return None;
        };
        let (file, contents) = export.show(ui, scene, row)?;
        let path = self.listing.as_ref()?.folder.join(file);
        Some(Request::Export { path, contents, overwrite: false })
    }

    fn address_bar(&mut self, ui: &mut Ui, scene: &Scene, mut row: Rect) -> Option<Request> {
        let parent = self.listing.as_ref().and_then(|listing| listing.parent.clone());
        let up = Button::new("Parent folder").icon(Icon::Up).enabled(parent.is_some());
        let up = up.show(ui, row.cut_left(32.0));
        row.cut_left(GAP);
        let address = entry::line(ui, row, "Folder", &mut self.address);
        let folder = &self.listing.as_ref()?.folder;
        // A pasted path takes the place of the folder's, and is not added to it.
        if address.gained_focus() || !std::mem::replace(&mut self.has_begun, true) {
            entry::select_all(ui, address.id, &self.address);
        }
        if !entry::is_entered(&address) {
            return up.clicked().then_some(Request::Browse { folder: parent });
        }
        let path = folder.join(typed_path(&self.address));
        Some(match &mut self.export {
            Some(export) => Request::Browse { folder: Some(export.take_name(path)) },
            None => Request::Open { path, fit: fitting::options(scene) },
        })
    }

    fn items(&mut self, ui: &mut Ui, scene: &Scene, rect: Rect) -> Option<Request> {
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
            let is_clicked = is_clicked_once(&Button::new(name).label("").flat().show(ui, rect));
            let (icon, color) =
                if *is_folder { (Icon::Folder, theme::ACCENT) } else { (Icon::File, theme::LABEL) };
            icon.paint(ui.painter(), rect.cut_left(30.0).center(), color);
            text(ui, rect, Align2::LEFT_CENTER, name, theme::BODY, theme::TEXT);
            match &mut self.export {
                _ if !is_clicked => {}
                _ if *is_folder => request = Some(Request::Browse { folder: Some(path.clone()) }),
                Some(export) => export.rename(name.clone()),
                None => {
                    request =
                        Some(Request::Import { path: path.clone(), fit: fitting::options(scene) })
                }
            }
        });
        request
    }
}

fn import_footer(ui: &Ui, scene: &mut Scene, mut row: Rect) {
    if Button::new("Paste instead").show(ui, row.cut_right(110.0)).clicked() {
        scene.paste(Placement::WholeLane);
    }
    if scene.product == Product::Effect {
        row.cut_right(GAP);
        let button = Button::new("Fit the last hit").enabled(scene.monitor.has_hit());
        scene.fits_hit |= button.show(ui, row.cut_right(110.0)).clicked();
    }
    let note = "Click a file of envelopes, a preset or a recording, or type its path.";
    text(ui, row, Align2::LEFT_CENTER, note, theme::BODY, theme::LABEL);
}
