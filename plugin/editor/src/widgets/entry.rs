//! Typing: a value that turns into a text box when it is clicked, and plain text boxes.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Align2, Context, Frame, Id, Key, Margin, Rect, Response, StrokeKind, TextEdit, Ui};

use crate::theme;

/// Longer than any name, path or value, and short enough to lay out at once.
const MOST_CHARACTERS: usize = 1024;

#[derive(Clone)]
struct Typing {
    original: String,
    text: String,
    /// The pass in which it was opened or, if it has started, last shown.
    pass: u64,
    has_started: bool,
}

/// The pass in which an entry was last opened.
#[derive(Clone)]
struct Opened(u64);

/// Starts typing over `text` in the entry `id`.
pub fn open(ui: &Ui, id: Id, text: String) {
    let typing =
        Typing { original: text.clone(), text, pass: ui.cumulative_pass_nr(), has_started: false };
    ui.data_mut(|data| {
        data.insert_temp(Id::NULL, Opened(typing.pass));
        data.insert_temp(id, typing);
    });
    ui.request_repaint();
}

/// Whether a text box has the keyboard, or has just been opened and takes it with the next frame.
pub fn is_typing(context: &Context) -> bool {
    let opened = context.data(|data| data.get_temp(Id::NULL));
    context.text_edit_focused()
        || opened.is_some_and(|Opened(pass)| pass + 1 >= context.cumulative_pass_nr())
}

pub fn is_open(ui: &Ui, id: Id) -> bool {
    ui.data(|data| data.get_temp::<Typing>(id).is_some())
}

/// Shows the entry if it is open. Returns the text once, when the user leaves it changed.
pub fn show(ui: &mut Ui, rect: Rect, id: Id, name: &str) -> Option<String> {
    let mut typing: Typing = ui.data(|data| data.get_temp(id))?;
    let pass = ui.cumulative_pass_nr();
    if typing.pass == pass {
        // The click that opened it would take its focus away again.
        return None;
    } else if typing.pass + 1 < pass {
        // What it was for has gone away since, and this is something else.
        ui.data_mut(|data| data.remove::<Typing>(id));
        return None;
    }
    if !typing.has_started {
        // A menu that had the keyboard keeps it for a frame after it has closed.
        if !ui.memory(|memory| memory.allows_interaction(ui.layer_id())) {
            open(ui, id, typing.text);
            return None;
        }
        select_all(ui, box_id(id), &typing.text);
    }
    let edit = TextEdit::singleline(&mut typing.text).id(box_id(id));
    let response = place(ui, rect, name, edit.align(Align2::CENTER_CENTER), 2);
    if typing.has_started && !ui.memory(|memory| memory.has_focus(response.id)) {
        ui.data_mut(|data| data.remove::<Typing>(id));
        ui.request_repaint();
        let is_abandoned = ui.input(|input| input.key_pressed(Key::Escape));
        return (!is_abandoned && typing.text != typing.original).then_some(typing.text);
    }
    if !typing.has_started {
        // The keys that were waiting for it may have ended with Enter.
        ui.request_repaint();
    }
    ui.data_mut(|data| data.insert_temp(id, Typing { pass, has_started: true, ..typing }));
    None
}

/// A text box that shows `name` while it is empty.
pub fn line(ui: &mut Ui, rect: Rect, name: &'static str, text: &mut String) -> Response {
    let edit = TextEdit::singleline(text).id(ui.scope_id().with(name)).hint_text(name);
    place(ui, rect, name, edit.align(Align2::LEFT_CENTER), 8)
}

/// Gives the text box `id` the keyboard, so that typing replaces its `text`.
pub fn select_all(ui: &Ui, id: Id, text: &str) {
    let mut state = TextEditState::default();
    let end = CCursor::new(text.chars().count());
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), end)));
    state.store(ui.ctx(), id);
    ui.memory_mut(|memory| memory.request_focus(id));
}

/// Whether the user left the text box with Enter.
pub fn is_entered(response: &Response) -> bool {
    response.lost_focus() && response.ctx.input(|input| input.key_pressed(Key::Enter))
}

fn place(ui: &mut Ui, rect: Rect, name: &str, edit: TextEdit<'_>, padding: i8) -> Response {
    ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);
    let frame = Frame::NONE.inner_margin(Margin::symmetric(padding, 0));
    let edit = edit.frame(frame).char_limit(MOST_CHARACTERS);
    let response = ui.place(rect, edit).accessible_name(name);
    let outline = if response.has_focus() { theme::ACCENT } else { theme::RAISED };
    ui.painter().rect_stroke(rect, theme::RADIUS, (1.0, outline), StrokeKind::Inside);
    response
}

fn box_id(id: Id) -> Id {
    id.with("text box")
}
