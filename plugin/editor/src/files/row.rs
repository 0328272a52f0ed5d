//! The scrolling lists in the sheets.

use egui::scroll_area::ScrollBarVisibility;
use egui::{Align2, Color32, Rect, Response, ScrollArea, Sense, Ui, UiBuilder, vec2};

use crate::layout::Cut;
use crate::theme;
use crate::widgets::{Button, text};

/// The height of a row with a thumbnail.
pub const TALL: f32 = 46.0;

/// Calls `show` for each row that is in sight.
pub fn list<T>(
    ui: &mut Ui,
    name: &str,
    rect: Rect,
    rows: (&[T], f32),
    show: impl FnMut(&mut Ui, Rect, &T),
) {
    list_revealing(ui, name, rect, rows, None, show);
}

/// As [`list`], but first scrolls the row `revealed` to the middle.
pub fn list_revealing<T>(
    ui: &mut Ui,
    name: &str,
    rect: Rect,
    (items, height): (&[T], f32),
    revealed: Option<usize>,
    mut show: impl FnMut(&mut Ui, Rect, &T),
) {
    let mut ui = ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect));
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
    let area = ScrollArea::vertical().auto_shrink(false);
    let mut area = area.scroll_bar_visibility(ScrollBarVisibility::VisibleWhenNeeded);
    if let Some(index) = revealed {
        let lowest = items.len() as f32 * height - rect.height();
        let offset = (index as f32 + 0.5) * height - rect.height() / 2.0;
        area = area.vertical_scroll_offset(offset.min(lowest).max(0.0));
    }
    area.show_rows(&mut ui, height, items.len(), |ui, range| {
        for (index, item) in items.iter().enumerate().take(range.end).skip(range.start) {
            let (rect, _) =
                ui.allocate_exact_size(vec2(ui.available_width() - 4.0, height), Sense::HOVER);
            show(&mut ui.new_child(UiBuilder::new().id_salt(index).max_rect(rect)), rect, item);
        }
    });
}

/// The face of a tall row, which is returned with the places for its thumbnail and its words.
pub fn tall(
    ui: &Ui,
    rect: Rect,
    name: &str,
    is_current: bool,
    is_usable: bool,
) -> (Response, Rect, Rect) {
    let button = Button::new(name).label("").flat().enabled(is_usable);
    let response = button.lit(is_current, theme::ACCENT).show(ui, rect);
    let mut inner = rect.shrink(5.0);
    let picture = inner.cut_left(84.0);
    inner.cut_left(10.0);
    (response, picture, inner)
}

/// A name, and a line about it.
pub fn words(ui: &Ui, rect: Rect, name: &str, detail: &str, detail_color: Color32) {
    let rect = rect.shrink2(vec2(0.0, 2.0));
    text(ui, rect, Align2::LEFT_TOP, name, theme::bold(12.5), theme::TEXT);
    text(ui, rect, Align2::LEFT_BOTTOM, detail, egui::FontId::proportional(11.0), detail_color);
}

/// A tall row for something that could not be read. All of the reason shows under the pointer.
pub fn broken(ui: &Ui, row: Response, [picture, rect]: [Rect; 2], name: &str, reason: &str) {
    ui.painter().rect_filled(picture, theme::RADIUS, theme::WELL);
    text(ui, picture, Align2::CENTER_CENTER, "Unreadable", theme::SMALL, theme::WARNING);
    words(ui, rect, name, reason, theme::WARNING);
    row.accessible_name(format!("{name}: {reason}")).on_hover_text(reason);
}
