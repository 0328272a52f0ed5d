//! The preset browser.

use std::collections::BTreeSet;

use egui::{
    Align2, Key, Modifiers, PointerButton, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2,
};
use stickpoint_library::{Preset, Request};
use stickpoint_sound::SlotId;

use super::catalog::{Catalog, Item};
use super::destination::Destination;
use super::{Naming, Outcome, Question, row, slotting};
use crate::layout::{Cut, band};
use crate::scene::Scene;
use crate::theme::{self, GAP};
use crate::widgets::{AuditionKeys, Button, entry, modal, slot, text, thumbnail};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Filter {
    #[default]
    All,
    User,
    Builds,
    Tag(String),
}

#[derive(Default)]
pub struct Browser {
    search: String,
    filter: Filter,
    destination: Destination,
    /// Whether it was opened on a cue, once it has been shown.
    is_for_cue: Option<bool>,
}

impl Browser {
    /// It loads into `slot`, or else the whole sound.
    pub fn new(slot: Option<SlotId>) -> Self {
        Self { destination: Destination::new(slot), ..Self::default() }
    }

    pub fn show(
        &mut self,
        ui: &Ui,
        scene: &mut Scene,
        catalog: &Catalog,
        audition: &mut AuditionKeys,
        is_on_top: bool,
    ) -> Option<Outcome> {
        if self.is_for_cue.is_none() {
            self.is_for_cue = Some(self.aim_at_cue(scene));
        }
        let mut outcome = None;
        let height = (ui.content_rect().height() - 114.0).clamp(420.0, 656.0);
        let is_dismissed = modal::show(ui, "Presets", vec2(890.0, height), |ui, mut rect| {
            let sheet = rect;
            let mut footer = rect.cut_bottom(30.0);
            self.advice(ui, rect.cut_bottom(28.0));
            if Button::new("Init").show(ui, band(footer.cut_left(70.0), 26.0)).clicked() {
                self.destination.load(scene, None, &Preset::initial(scene.product));
            }
            footer.cut_left(GAP);
            if Button::new("Save as…").show(ui, band(footer.cut_left(86.0), 26.0)).clicked() {
                outcome = Some(Outcome::Name(match self.destination.slot {
                    Some(slot) => Naming::save_slot(scene, slot),
                    None => Naming::save(catalog.loaded(scene)),
                }));
            }
            audition.show(ui, scene, footer.cut_right(AuditionKeys::WIDTH));

            let items: Vec<Item> = catalog.items(scene.product).collect();
            self.filters(ui, rect.cut_left(124.0), &items);
            rect.cut_left(12.0);
            let over = self.destination.show(ui, scene, rect.cut_right(slot::LABELLED));
            // The strip beside the canvas takes a preset too, where the sheet leaves it in sight.
            let over = over.or(scene.pointed_slot.filter(|(_, cell)| !cell.intersects(sheet)));
            rect.cut_right(GAP);
            // Taken before the search box sees them.
            let is_searching = is_on_top && ui.text_edit_focused();
            let keys = [Key::ArrowDown, Key::ArrowUp, Key::Enter].map(|key| {
                is_searching && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
            });
            let is_tabbing = ui.input(|input| input.key_pressed(Key::Tab));
            let search = entry::line(ui, rect.cut_top(28.0), "Search", &mut self.search);
            if is_on_top && ui.memory(|memory| memory.focused().is_none()) && !is_tabbing {
                search.request_focus();
            }
            rect.cut_top(GAP);
            let items: Vec<Item> = items.into_iter().filter(|item| self.admits(item)).collect();
            if items.is_empty() {
                text(
                    ui,
                    rect,
                    Align2::CENTER_CENTER,
                    "No preset matches.",
                    theme::BODY,
                    theme::LABEL,
                );
            }
            let revealed = step(scene, &mut self.destination, &items, keys);
            if keys[2] && revealed.is_some() {
                outcome = Some(Outcome::Dismissed);
            }
            row::list_revealing(
                ui,
                "presets",
                rect,
                (&items, row::TALL),
                revealed,
                |ui, rect, item| {
                    let (response, chosen) =
                        preset_row(ui, scene, &mut self.destination, rect, item);
                    outcome = chosen.or(outcome.take());
                    if response.dragged_by(PointerButton::Primary)
                        || response.drag_stopped_by(PointerButton::Primary)
                    {
                        self.destination.carry(ui, scene, item, over);
                    }
                },
            );
        });
        outcome.or(is_dismissed.then_some(Outcome::Dismissed))
    }

    /// With a cue chosen, builds are compared in its slot, and the rest of the song stays.
    fn aim_at_cue(&mut self, scene: &Scene) -> bool {
        let cued = scene.session.chosen_cue().map(|cue| cue.slot());
        let is_for_cue = cued.is_some() && self.destination.slot.is_none_or(|it| Some(it) == cued);
        if is_for_cue {
            (self.destination.slot, self.filter) = (cued, Filter::Builds);
        }
        is_for_cue
    }

    fn advice(&self, ui: &Ui, rect: Rect) {
        let advice = self.destination.advice();
        text(ui, rect, Align2::LEFT_CENTER, &advice, theme::BODY, theme::LABEL);
        let response = ui.interact(rect, ui.scope_id().with("advice"), Sense::HOVER);
        response.widget_info(|| WidgetInfo::labeled(Role::Status, true, &advice));
        response.on_hover_text(advice);
    }

    fn filters(&mut self, ui: &mut Ui, rect: Rect, items: &[Item]) {
        let tags = items.iter().flat_map(|item| item.preset).flat_map(|preset| &preset.tags);
        let filters =
            tags.map(|tag| Filter::Tag(tag.to_lowercase())).chain([Filter::All, Filter::User]);
        let filters = filters.chain((self.is_for_cue == Some(true)).then_some(Filter::Builds));
        let filters = Vec::from_iter(filters.collect::<BTreeSet<Filter>>());
        row::list(ui, "tags", rect, (&filters, 24.0), |ui, rect, filter| {
            let name = match filter {
                Filter::All => "All",
                Filter::User => "Yours",
                Filter::Builds => "Builds",
                Filter::Tag(tag) => tag,
            };
            let is_chosen = *filter == self.filter;
            let button = Button::new(name).label("").flat().lit(is_chosen, theme::ACCENT);
            if button.show(ui, rect).clicked() {
                self.filter = filter.clone();
            }
            let ink = if is_chosen { theme::ACCENT } else { theme::LABEL };
            text(ui, rect.shrink2(vec2(8.0, 0.0)), Align2::LEFT_CENTER, name, theme::BODY, ink);
        });
    }

    /// Every word of the search must be in the name, the description or a tag.
    fn admits(&self, item: &Item) -> bool {
        let (description, tags) = item.preset.map_or(("", &[][..]), |p| (&p.description, &p.tags));
        let passes = match &self.filter {
            Filter::All => true,
            Filter::User => item.path.is_some(),
            Filter::Builds => item.preset.is_ok_and(slotting::is_build),
            Filter::Tag(wanted) => tags.iter().any(|tag| tag.to_lowercase() == *wanted),
        };
        let words = format!("{} {description} {}", item.name, tags.join(" ")).to_lowercase();
        passes && self.search.to_lowercase().split_whitespace().all(|word| words.contains(word))
    }
}

/// Loads the next or the previous of `items`, or for Enter the first unless one of them is loaded.
/// Returns the index of the one that the keys chose.
fn step(
    scene: &mut Scene,
    destination: &mut Destination,
    items: &[Item],
    [down, up, enter]: [bool; 3],
) -> Option<usize> {
    let current = items.iter().position(|item| destination.holds(scene, item));
    let mut usable = (0..items.len()).filter(|&index| items[index].preset.is_ok());
    let chosen = match current {
        _ if down => usable.find(|&index| Some(index) > current).or(current),
        _ if up => usable.rfind(|&index| current.is_none_or(|at| index < at)).or(current),
        _ if enter => current.or_else(|| usable.next()),
        _ => None,
    }?;
    if Some(chosen) != current {
        destination.load(scene, Some(items[chosen].key.clone()), items[chosen].preset.ok()?);
    }
    Some(chosen)
}

fn preset_row(
    ui: &Ui,
    scene: &mut Scene,
    destination: &mut Destination,
    rect: Rect,
    item: &Item,
) -> (Response, Option<Outcome>) {
    let is_current = destination.holds(scene, item);
    let (response, picture, mut words) =
        row::tall(ui, rect, item.name, is_current, item.preset.is_ok());
    let (response, mut outcome) = (response.interact(Sense::DRAG), None);
    if let Some(path) = item.path {
        let mut action = |name: &str| {
            let label = format!("{name} {}", item.name);
            let button = Button::new(&label).label(name).flat();
            button.show(ui, band(words.cut_right(60.0), 24.0)).clicked()
        };
        if action("Delete") {
            let text = format!("Delete “{}”? This cannot be undone.", item.name);
            let request = Request::Delete { path: path.to_owned() };
            outcome =
                Some(Outcome::Ask(Question::confirm(text, "Delete", Outcome::Request(request))));
        }
        if item.preset.is_ok() && action("Rename") {
            outcome = Some(Outcome::Name(Naming::rename(path.to_owned(), item.name)));
        }
    }
    match item.preset {
        Ok(preset) => {
            thumbnail::document(ui, picture, &preset.document);
            let tags = words.with_min_x(words.center().x).shrink(3.0);
            text(ui, tags, Align2::RIGHT_TOP, &preset.tags.join(" · "), theme::SMALL, theme::LABEL);
            row::words(ui, words, item.name, &preset.description, theme::LABEL);
            if response.double_clicked() {
                outcome = Some(Outcome::Dismissed);
            } else if response.clicked() {
                destination.load(scene, Some(item.key.clone()), preset);
            }
        }
        Err(why) => row::broken(ui, response.clone(), [picture, words], item.name, why),
    }
    (response, outcome)
}
