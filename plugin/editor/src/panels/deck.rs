//! The parameters, on cards by purpose. Cards for which there is no room fold to a spine.

use std::f32::consts::FRAC_PI_2;

use egui::epaint::TextShape;
use egui::{Align2, Color32, Rect, Ui, vec2};
use stickpoint_sound::{Kind, Lane, Param};

use super::cards::Card;
use crate::layout::{Cut, square};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, Icon, caption, field, knob, paragraph};

const KNOB: f32 = 60.0;
const FIELDS: f32 = 92.0;
/// As wide as what it stands in for, so that the deck stays still when that appears.
const NOTE: f32 = KNOB + FIELDS;
const PADDING: f32 = 8.0;
const SPINE: f32 = 26.0;
const GAP: f32 = 4.0;
/// How far the controls may be squeezed before a card folds instead.
const SQUEEZE: f32 = 0.96;

type Control = (Param, &'static str);

enum Column {
    Knob(Control),
    /// One above the other.
    Fields(Control, Option<Control>),
    Note(&'static str),
}

pub struct Deck {
    /// The cards, the most recently used first.
    wanted: [Card; 5],
    lane: Lane,
}

impl Default for Deck {
    fn default() -> Self {
        Self {
            wanted: [Card::Lane, Card::Source, Card::Time, Card::Output, Card::Midi],
            lane: Lane::Amp,
        }
    }
}

impl Deck {
    pub const HEIGHT: f32 = 114.0;

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, mut row: Rect) {
        if std::mem::replace(&mut self.lane, scene.session.lane()) != self.lane {
            self.want(Card::Lane, &[]);
        }
        let cards = Card::ALL.map(|card| (card, columns(card, scene)));
        let width = |card: Card| -> f32 {
            let of_card = cards.iter().filter(|(other, _)| *other == card);
            of_card.flat_map(|(_, columns)| columns).map(Column::width).sum()
        };
        // The room for controls, and how much of it the open cards ask for.
        let (mut room, mut needed) = (row.width() + GAP - (SPINE + GAP) * cards.len() as f32, 0.0);
        let mut open = Vec::new();
        for card in self.wanted {
            let room_with = room + SPINE - 2.0 * PADDING;
            if open.is_empty() || (needed + width(card)) * SQUEEZE <= room_with {
                (room, needed) = (room_with, needed + width(card));
                open.push(card);
            }
        }
        let stretch = room / needed;
        for (card, columns) in &cards {
            let color = if *card == Card::Lane { scene.color() } else { theme::ACCENT };
            let is_open = open.contains(card);
            let rect =
                row.cut_left(if is_open { width(*card) * stretch + 2.0 * PADDING } else { SPINE });
            row.cut_left(GAP);
            ui.painter().rect_filled(rect, theme::PANEL_RADIUS, theme::CARD);
            let is_used = if is_open {
                let ink = if *card == Card::Lane { color } else { theme::LABEL };
                let mut inner = rect.shrink(PADDING);
                let heading = inner.cut_top(20.0).translate(vec2(4.0, 1.0));
                caption(ui, heading, Align2::LEFT_TOP, card.title(scene), ink);
                for column in columns {
                    column.show(ui, scene, inner.cut_left(column.width() * stretch), color);
                }
                ui.rect_contains_pointer(rect) && ui.input(|input| input.pointer.any_pressed())
            } else {
                spine(ui, scene, rect, card.title(scene))
            };
            if is_used {
                self.want(*card, &open);
                ui.request_repaint();
            }
        }
    }

    /// Puts `card` first, and the other open ones next, so that none swaps with a folded one.
    fn want(&mut self, card: Card, open: &[Card]) {
        self.wanted.sort_by_key(|other| (*other != card, !open.contains(other)));
    }
}

fn columns(card: Card, scene: &Scene) -> Vec<Column> {
    let mut columns = Vec::new();
    for control in card.controls(scene) {
        match (control.0.spec().kind, columns.last_mut()) {
            (Kind::Number(..), _) => columns.push(Column::Knob(control)),
            (_, Some(Column::Fields(_, below @ None))) => *below = Some(control),
            _ => columns.push(Column::Fields(control, None)),
        }
    }
    columns.extend(card.note(scene).map(Column::Note));
    columns
}

impl Column {
    fn width(&self) -> f32 {
        match self {
            Self::Knob(_) => KNOB,
            Self::Fields(..) => FIELDS,
            Self::Note(_) => NOTE,
        }
    }

    fn show(&self, ui: &mut Ui, scene: &mut Scene, rect: Rect, color: Color32) {
        let widest = |width: f32| rect.shrink2(vec2((rect.width() - width).max(0.0) / 2.0, 0.0));
        match *self {
            Self::Knob((param, label)) => knob::show(ui, scene, widest(76.0), param, label, color),
            Self::Fields(above, below) => {
                let mut rect = widest(130.0).shrink2(vec2(3.0, 0.0));
                let places = [rect.cut_top(field::HEIGHT), rect.cut_bottom(field::HEIGHT)];
                for ((param, label), place) in [above].into_iter().chain(below).zip(places) {
                    field::show(ui, scene, place, param, label, color);
                }
            }
            Self::Note(note) => {
                paragraph(ui, widest(NOTE).shrink(14.0), Align2::CENTER_CENTER, note, theme::FAINT);
            }
        }
    }
}

/// Returns whether it was clicked.
fn spine(ui: &Ui, scene: &mut Scene, mut rect: Rect, title: &str) -> bool {
    let name = format!("{title} controls");
    let button = Button::new(&name).label("").flat().show(ui, rect);
    scene.hint(&button, format!("Opens the {title} controls."));
    Icon::Right.paint(ui.painter(), square(rect.cut_top(28.0), SPINE).center(), theme::FAINT);
    let label = ui.painter().layout_no_wrap(title.to_uppercase(), theme::bold(9.5), theme::LABEL);
    let corner = rect.center_top() + vec2(label.size().y / 2.0, 0.0);
    ui.painter().add(TextShape::new(corner, label, theme::LABEL).with_angle(FRAC_PI_2));
    button.clicked()
}
