//! Messages over the bottom of the canvas.

use egui::{Align2, Color32, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo, text::LayoutJob, vec2};

use super::advice::{Offer, advice};
use crate::layout::{Cut, band, square};
use crate::model::Notice;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, Icon, access};

/// Seconds for which good news stays.
const LINGER: f64 = 3.0;
const WIDEST: f32 = 620.0;
const OFFER: f32 = 132.0;
const MOST_LINES: usize = 5;

#[derive(Default)]
pub struct Notices {
    /// The good news that is showing, and since when.
    done: Option<(String, f64)>,
    dismissed: Vec<&'static str>,
}

impl Notices {
    pub fn show(&mut self, ui: &Ui, scene: &mut Scene, canvas: Rect) {
        let mut space = canvas.shrink2(vec2(0.0, 42.0));
        if let Some(problem) = &scene.session.problem {
            let text = format!(
                "This project's envelopes could not be read: {problem}. The default plays in their \
                 place. They stay in the project unchanged until you draw or load new ones."
            );
            if banner(ui, scene, &mut space, &text, theme::WARNING, &[]) {
                scene.session.problem = None;
            }
        }
        let now = ui.input(|input| input.time);
        match scene.session.notice.take() {
            Some(Notice::Done(text)) => self.done = Some((text, now)),
            Some(Notice::Problem(text))
                if !banner(ui, scene, &mut space, &text, theme::WARNING, &[]) =>
            {
                scene.session.notice = Some(Notice::Problem(text));
            }
            _ => {}
        }
        if let Some((text, since)) = self.done.take().filter(|(_, since)| now < since + LINGER)
            && !banner(ui, scene, &mut space, &text, theme::ACCENT, &[])
        {
            ui.request_repaint_after_secs((since + LINGER - now) as f32);
            self.done = Some((text, since));
        }
        if let Some((text, offers)) =
            advice(scene).filter(|(text, _)| !self.dismissed.contains(text))
            && banner(ui, scene, &mut space, text, theme::FAINT, offers)
        {
            self.dismissed.push(text);
            ui.request_repaint();
        }
    }
}

/// Takes its room from the bottom of `space`. Returns whether it was dismissed.
fn banner(
    ui: &Ui,
    scene: &mut Scene,
    space: &mut Rect,
    text: &str,
    color: Color32,
    offers: &[Offer],
) -> bool {
    let mut job = LayoutJob::simple(text.to_owned(), theme::BODY, theme::TEXT, WIDEST);
    job.wrap.max_rows = MOST_LINES;
    let galley = ui.painter().layout_job(job);
    let padding = if offers.is_empty() { 16.0 } else { 22.0 };
    let size = galley.size() + vec2(46.0 + OFFER * offers.len() as f32, padding);
    let mut rect = Align2::CENTER_TOP.align_size_within_rect(size, space.cut_bottom(size.y + 6.0));
    let response = ui.interact(rect, ui.scope_id().with(text), Sense::HOVER);
    response.widget_info(|| WidgetInfo::labeled(Role::Alert, true, text));
    // Only a problem interrupts a screen reader.
    if color != theme::WARNING {
        access::announce(&response);
    }
    ui.painter().rect(rect, theme::PANEL_RADIUS, theme::CARD, (1.0, color), StrokeKind::Inside);
    ui.painter().galley(rect.min + vec2(12.0, padding / 2.0), galley, theme::TEXT);
    let close = square(rect.cut_right(32.0), 22.0);
    let mut row = band(rect.cut_right(OFFER * offers.len() as f32), 24.0);
    for &(name, hint, accept) in offers {
        row.cut_left(6.0);
        let place = row.cut_left(OFFER - 6.0);
        let button = Button::new(name).accent(true, theme::ACCENT).show(ui, place);
        scene.hint(&button, hint);
        if button.clicked() {
            accept(scene);
        }
    }
    Button::new("Dismiss").icon(Icon::Close).flat().salted(text).show(ui, close).clicked()
}
