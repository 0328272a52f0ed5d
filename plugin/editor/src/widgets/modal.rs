//! A titled sheet over the dimmed editor.

use egui::{Align2, Color32, Frame, Id, Modal, Rect, Sense, Ui, Vec2};

use super::{Button, Icon, access, text};
use crate::layout::{Cut, square};
use crate::theme;

/// Draws `contents` into the space below the title. Returns whether the user dismissed the sheet.
pub fn show(ui: &Ui, title: &str, size: Vec2, contents: impl FnOnce(&mut Ui, Rect)) -> bool {
    let frame = Frame::popup(ui.style()).inner_margin(16);
    let modal = Modal::new(Id::unique(title)).frame(frame);
    let sheet = modal.backdrop_color(Color32::from_black_alpha(150)).show(ui.ctx(), |ui| {
        access::name_sheet(ui, title);
        let (mut rect, _) = ui.allocate_exact_size(size, Sense::HOVER);
        let mut heading = rect.cut_top(24.0);
        rect.cut_top(12.0);
        let close = square(heading.cut_right(24.0), 24.0);
        text(ui, heading, Align2::LEFT_CENTER, title, theme::bold(15.0), theme::TEXT);
        contents(ui, rect);
        let name = format!("Close {title}");
        Button::new(&name).icon(Icon::Close).flat().show(ui, close).clicked()
    });
    sheet.inner || sheet.should_close()
}
