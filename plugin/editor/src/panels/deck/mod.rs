//! The parameters: the lane's at the left, the output's at the right, and the rest on pages between.
//!
//! A control that can have no effect is left out. It comes after the one that it depends on, which
//! so never moves under the pointer.

mod accelerando;
mod lane;
mod output;
mod page;
mod parts;
mod rare;
mod row;
mod sentence;
mod slots;
mod source;
mod time;

use egui::{Align2, Color32, Rect, Role, Ui, vec2};
use stickpoint_sound::Page;

pub use self::parts::{format_position, spoken};
use self::rare::Rare;
use self::row::Row;
use super::figures::{DetectorFigure, RampFigure, Spectrum};
use crate::areas;
use crate::layout::Cut;
use crate::model::Geometry;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, caption};

const PADDING: f32 = 8.0;
const HEADING: f32 = 20.0;
/// The most room that the controls of a page need.
const PAGE: f32 = 510.0;
const GAP: f32 = 4.0;

#[derive(Default)]
pub struct Deck {
    page: Page,
    rare: Rare,
    detector: DetectorFigure,
    spectrum: Spectrum,
    /// The user has asked for the accelerando's picture at the canvas's width.
    is_ramp_large: bool,
    ramp: RampFigure,
}

impl Deck {
    pub const HEIGHT: f32 = 114.0;

    pub fn open(&mut self, page: Page) {
        self.page = page;
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, mut rect: Rect) {
        self.detector.listen(scene.monitor);
        self.rare.follow(scene);
        // Controls take some of a wider window, and the pictures take the rest.
        let stretch = (0.5 + 0.5 * rect.width() / Geometry::SMALLEST[0]).clamp(1.0, 1.3);
        let left = rect.cut_left(lane::WIDTH * stretch + 2.0 * PADDING);
        let right = rect.cut_right(output::width(scene.product) * stretch + 2.0 * PADDING);

        let (heading, body) = card(ui, left);
        let (name, color) = (scene.session.lane().spec().name, scene.color());
        caption(ui, heading.shrink2(vec2(4.0, 0.0)), Align2::LEFT_CENTER, name, color);
        areas::begin(ui, "Lane controls");
        lane::show(&mut Row { ui, scene, rare: &self.rare, rest: body, stretch, color }, heading);

        let (heading, body) = card(ui, rect.shrink2(vec2(GAP, 0.0)));
        areas::begin(ui, "Pages");
        let heading = self.tabs(ui, scene, heading);
        areas::begin(ui, "Page controls");
        let has_picture = page::has_picture(self.page, scene.product);
        let spread = if has_picture { stretch } else { (body.width() / PAGE).clamp(1.0, 1.4) };
        let (rare, color) = (&self.rare, theme::ACCENT);
        let mut row = Row { ui, scene, rare, rest: body, stretch: spread, color };
        match self.page {
            Page::Source => {
                source::show(&mut row, &self.detector);
                self.rare.button(ui, scene, heading);
            }
            Page::Time => time::show(&mut row),
            Page::Accelerando => {
                let (is_ramp, rect) = (accelerando::show(&mut row, heading), row.figure());
                if is_ramp && self.ramp.show(ui, scene, rect, false).clicked() {
                    self.is_ramp_large ^= true;
                    ui.request_repaint();
                }
            }
            Page::Slots => slots::show(&mut row),
            Page::Band => output::band(&mut row, &mut self.spectrum),
            Page::Midi => output::midi(&mut row),
            Page::Lane | Page::Output => {}
        }

        let (heading, body) = card(ui, right);
        areas::begin(ui, "Output controls");
        output::show(&mut Row { ui, scene, rare: &self.rare, rest: body, stretch, color }, heading);
    }

    /// Takes the room for the accelerando's large picture from `canvas`, if that is asked for.
    pub fn show_large_ramp(&mut self, ui: &mut Ui, scene: &mut Scene, canvas: &mut Rect) {
        self.is_ramp_large &= scene.session.has_sentence(&scene.settings);
        // A lane that is off needs all of the canvas for its shapes.
        if self.is_ramp_large && scene.session.envelope().is_some() {
            let rect = canvas.cut_bottom((canvas.height() * 0.4).min(190.0));
            canvas.cut_bottom(GAP);
            self.is_ramp_large = !self.ramp.show(ui, scene, rect, true).clicked();
        }
    }

    /// Returns the room that they leave.
    fn tabs(&mut self, ui: &Ui, scene: &mut Scene, mut rect: Rect) -> Rect {
        for page in page::all(scene.product) {
            let [title, hint] = page::words(page, scene.product);
            let ink = if page == self.page { theme::TEXT } else { theme::LABEL };
            let label =
                caption(ui, rect.with_min_x(rect.left() + 7.0), Align2::LEFT_CENTER, title, ink);
            let place = rect.cut_left(label.width() + 15.0);
            let name = format!("{title} tab");
            let tab = Button::new(&name).role(Role::Tab).label("").flat();
            let tab = tab.lit(page == self.page, Color32::TRANSPARENT).show(ui, place);
            if page == self.page {
                ui.painter().hline(label.x_range(), place.bottom() - 1.5, (1.5, theme::ACCENT));
            }
            let is_in_use = page::is_in_use(page, scene.product, &scene.settings)
                || (page == Page::Accelerando && scene.session.cue().is_some());
            if is_in_use {
                ui.painter().circle_filled(label.right_top() + vec2(3.5, 2.0), 2.0, theme::ACCENT);
            }
            let note = if is_in_use { " The dot means that something here is in use." } else { "" };
            scene.hint(&tab, format!("{hint}{note}"));
            if tab.clicked() {
                self.page = page;
                ui.request_repaint();
            }
        }
        rect
    }
}

/// Paints a card, and returns the places of its heading and its controls.
fn card(ui: &Ui, rect: Rect) -> (Rect, Rect) {
    ui.painter().rect_filled(rect, theme::PANEL_RADIUS, theme::CARD);
    let mut inner = rect.shrink(PADDING).with_min_y(rect.top() + 4.0);
    let heading = inner.cut_top(HEADING);
    inner.cut_top(4.0);
    (heading, inner)
}
