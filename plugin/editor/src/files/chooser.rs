//! Choosing among the envelopes of a file, and putting one in its place.

use egui::{Align2, Ui, vec2};
use envelope_core::Envelope;
use stickpoint_library::import::Entry;
use stickpoint_sound::{Document, Lane};

use super::{Outcome, row};
use crate::layout::Cut;
use crate::model::{Span, number};
use crate::scene::{Placement, Scene};
use crate::theme;
use crate::widgets::{Button, modal, text, thumbnail};

pub fn show(
    ui: &Ui,
    scene: &mut Scene,
    entries: &[Entry],
    placement: Placement,
) -> Option<Outcome> {
    let mut is_done = false;
    let height = (entries.len() as f32 * row::TALL + 78.0).min(440.0);
    let is_dismissed =
        modal::show(ui, "Choose an envelope", vec2(600.0, height), |ui, mut rect| {
            let mut footer = rect.cut_bottom(26.0);
            rect.cut_bottom(12.0);
            if let Some(document) = as_lanes(entries)
                && Button::new("Load all, each into its lane")
                    .show(ui, footer.cut_right(190.0))
                    .clicked()
            {
                scene.session.load(
                    scene.shell,
                    scene.session.preset().map(str::to_owned),
                    document,
                    &[],
                );
                scene.view.fit();
                is_done = true;
            }
            let note =
                format!("The one that you click goes into the {} lane.", scene.session.lane().id());
            text(ui, footer, Align2::LEFT_CENTER, &note, theme::BODY, theme::LABEL);
            row::list(
                ui,
                "envelopes",
                rect,
                (entries, row::TALL),
                |ui, rect, Entry { name, envelope, .. }| {
                    let (response, picture, words) =
                        row::tall(ui, rect, name, false, envelope.is_ok());
                    match envelope {
                        Ok(envelope) => {
                            thumbnail::envelope(ui, picture, envelope, scene.color());
                            row::words(ui, words, name, &summary(envelope), theme::LABEL);
                            if response.clicked() {
                                place(scene, envelope, placement);
                                is_done = true;
                            }
                        }
                        Err(why) => row::broken(ui, response, [picture, words], name, why),
                    }
                },
            );
        });
    (is_done || is_dismissed).then_some(Outcome::Dismissed)
}

pub fn place(scene: &mut Scene, envelope: &Envelope, placement: Placement) {
    match placement {
        Placement::WholeLane => scene.replace(envelope.clone()),
        Placement::AfterSelection => scene.edit(|draft| draft.insert_after(envelope.points())),
    }
    let values = values(envelope);
    if values.from < -1.0 || values.to > 2.0 {
        let [from, to] = [values.from, values.to].map(|y| number(y, 4));
        scene.warn(format!(
            "These values run from {from} to {to}, and are kept. The lane's Bottom and Top are at \
             0 and 1: “Scale to 0…1” in the Edit menu fits the shape between them."
        ));
    }
}

fn values(envelope: &Envelope) -> Span {
    Span::around(envelope.points().iter().map(|point| point.y))
}

fn summary(envelope: &Envelope) -> String {
    let (count, values) = (envelope.points().len(), values(envelope));
    let [start, end, low, high] = [envelope.first().x, envelope.last().x, values.from, values.to]
        .map(|value| number(value, 4));
    format!("{count} points · x from {start} to {end} · y from {low} to {high}")
}

/// The entries as a whole document, if each is named after a lane, as in our own exports.
fn as_lanes(entries: &[Entry]) -> Option<Document> {
    let mut document = Document::default();
    for entry in entries {
        let lane = Lane::ALL.into_iter().find(|lane| lane.id() == entry.name)?;
        document[lane] = Some(entry.envelope.clone().ok()?);
    }
    Some(document)
}
