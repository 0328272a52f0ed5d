//! Text that stays within its rectangle.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, FontId, Rect, Ui};

use crate::theme;

/// One line, which ends in an ellipsis if it is too long. Returns where it was drawn.
pub fn text(ui: &Ui, rect: Rect, align: Align2, text: &str, font: FontId, color: Color32) -> Rect {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), font, color);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    paint(ui, rect, align, job)
}

/// A heading in small, spaced capitals.
pub fn caption(ui: &Ui, rect: Rect, align: Align2, text: &str, color: Color32) -> Rect {
    let mut job = LayoutJob::simple_singleline(text.to_uppercase(), theme::bold(9.5), color);
    job.sections.iter_mut().for_each(|section| section.format.extra_letter_spacing = 0.8);
    paint(ui, rect, align, job)
}

/// As many lines as fit.
pub fn paragraph(ui: &Ui, rect: Rect, align: Align2, text: &str, color: Color32) -> Rect {
    let mut job = LayoutJob::simple(text.to_owned(), theme::BODY, color, rect.width());
    let line = ui.fonts_mut(|fonts| fonts.row_height(&theme::BODY));
    job.wrap.max_rows = ((rect.height() / line) as usize).max(1);
    paint(ui, rect, align, job)
}

fn paint(ui: &Ui, rect: Rect, align: Align2, job: LayoutJob) -> Rect {
    let galley = ui.painter().layout_job(job);
    let place = align.align_size_within_rect(galley.size(), rect);
    ui.painter().galley(place.min, galley, theme::TEXT);
    place
}
