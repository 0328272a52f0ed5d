//! The accelerando as it will play, from the engine: every lane and every hit against the bars.

use egui::{Align2, Color32, CursorIcon, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};
use stickpoint_engine::{Plot, Tempo, plot};
use stickpoint_sound::{Document, Param, RampScope, Settings, SlotId};

use super::ramp_plot::Picture;
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::text;

const POINTS: usize = 2048;

#[derive(Default)]
pub struct RampFigure {
    kept: Option<(Inputs, Plot)>,
}

type Inputs = (Document, Settings, SlotId, Tempo);

impl RampFigure {
    /// A click is meant to switch between the small picture and the large one.
    pub fn show(&mut self, ui: &Ui, scene: &mut Scene, rect: Rect, is_large: bool) -> Response {
        let session = &scene.session;
        let inputs = (session.document().clone(), scene.shared(), session.slot(), session.tempo);
        self.kept.take_if(|(known, _)| *known != inputs);
        let (_, plot) = self.kept.get_or_insert_with(|| {
            let plot = plot(scene.product, &inputs.0, &inputs.1, inputs.2, inputs.3, POINTS);
            (inputs, plot)
        });

        let (name, size) =
            if is_large { ("Large accelerando", "smaller") } else { ("Accelerando", "larger") };
        let (summary, ink) = summary(scene, plot);
        let response = ui.interact(rect, ui.scope_id().with(name), Sense::click());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(summary.clone()),
            ..WidgetInfo::labeled(Role::Figure, true, name)
        });
        scene.hint(&response, format!("What will play, bar by bar. Click to show it {size}."));
        ui.painter().rect_filled(rect, theme::RADIUS, theme::WELL);

        let mut inner = rect.shrink2(vec2(if is_large { 14.0 } else { 6.0 }, 1.0));
        let heading = inner.cut_top(if is_large { 22.0 } else { 15.0 });
        text(ui, heading, Align2::LEFT_CENTER, &summary, theme::SMALL, ink);
        let ruler = inner.cut_bottom(if is_large { 18.0 } else { 13.0 });
        let hits = inner.cut_bottom(if is_large { 14.0 } else { 8.0 });
        let picture = Picture { plot, painter: ui.painter_at(rect), rect: inner };
        picture.bars(scene.time_base().in_beats(), ruler);
        picture.lanes(scene);
        if is_large {
            picture.speed();
            text(ui, heading, Align2::RIGHT_CENTER, "— Speed", theme::SMALL, theme::ACCENT);
        }
        picture.hits(scene, hits.with_min_y(hits.top() + 2.0).y_range());
        response.on_hover_cursor(CursorIcon::PointingHand)
    }
}

fn summary(scene: &Scene, plot: &Plot) -> (String, Color32) {
    let settings = &scene.settings;
    let is_inside = |beat: &f64| *beat > plot.ramp.start + 1e-3 && *beat < plot.ramp.end - 1e-3;
    if settings.choice::<RampScope>(Param::AccelScope) == RampScope::Note
        && plot.triggers.iter().any(is_inside)
    {
        return ("Restarted by the next trigger".to_owned(), theme::WARNING);
    }
    let kind = match (settings.is_on(Param::Repeat), settings.is_on(Param::NoteOut)) {
        (true, _) => "slice",
        (_, true) => "note",
        _ => "hit",
    };
    let words = match plot.hits {
        Some(1) => format!("1 {kind}"),
        Some(count) => format!("{count} {kind}s"),
        None => format!("Too many {kind}s to count"),
    };
    (words, theme::TEXT)
}
