//! Files that are dragged onto the window.

use std::path::PathBuf;

use egui::{Align2, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo};

use crate::theme;
use crate::widgets::text;

const INVITATION: &str = "Drop it to import its envelopes, or to fit them to a recording";

/// Marks the canvas while a file hovers. Returns the first file once it is dropped.
pub fn show(ui: &Ui, canvas: Rect) -> Option<PathBuf> {
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let (veil, outline) = (theme::WELL.gamma_multiply(0.85), (2.0, theme::ACCENT));
        ui.painter().rect(canvas, theme::PANEL_RADIUS, veil, outline, StrokeKind::Inside);
        text(ui, canvas, Align2::CENTER_CENTER, INVITATION, theme::bold(15.0), theme::TEXT);
        let response = ui.interact(canvas, ui.scope_id().with("drop"), Sense::HOVER);
        response.widget_info(|| WidgetInfo::labeled(Role::Alert, true, INVITATION));
    }
    // Taken, so that a second pass over this frame does not import it again.
    let dropped = ui.input_mut(|input| std::mem::take(&mut input.raw.dropped_files));
    dropped.first().map(|file| file.path().to_owned())
}
