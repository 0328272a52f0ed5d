//! The sheet that shows what an import will do before it does it.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use envelope_core::Envelope;
use stickpoint_library::import::{Entry, Origin};
use stickpoint_sound::{Lane, Product};

use super::placing::{Plan, sentence};
use super::{Outcome, row};
use crate::layout::Cut;
use crate::model::{Span, number};
use crate::scene::{Placement, Scene};
use crate::theme::{self, GAP};
use crate::widgets::{Button, modal, paragraph, text, thumbnail};

const WIDTH: f32 = 480.0;
const LIST_WIDTH: f32 = 290.0;

pub struct Preview {
    /// As they were read, and as they will be drawn.
    read: Vec<Entry>,
    entries: Vec<Entry>,
    /// What a score plays, if the entries are from one.
    sounds: Vec<Entry>,
    chosen: usize,
    /// The user's choice, which goes before the entry's proposal.
    lane: Option<Lane>,
    has_lines: bool,
}

impl Preview {
    pub fn new(read: Vec<Entry>, sounds: Vec<Entry>) -> Self {
        let chosen = read.iter().position(|entry| entry.envelope.is_ok()).unwrap_or(0);
        Self { entries: drawn(&read, true), read, sounds, chosen, lane: None, has_lines: true }
    }

    /// The only entry, if it is readable and there is no other.
    pub fn only(&self) -> Option<&Entry> {
        self.entries.first().filter(|entry| self.entries.len() == 1 && entry.envelope.is_ok())
    }

    pub fn show(&mut self, ui: &Ui, scene: &mut Scene, placement: Placement) -> Option<Outcome> {
        let is_list = self.entries.len() > 1;
        let size = vec2(WIDTH + if is_list { LIST_WIDTH } else { 0.0 }, 400.0);
        let mut confirmed = None;
        let is_dismissed = modal::show(ui, "Preview", size, |ui, mut rect| {
            let mut footer = rect.cut_bottom(28.0);
            rect.cut_bottom(GAP);
            if is_list {
                self.list(ui, scene, rect.cut_left(LIST_WIDTH - 12.0));
                rect.cut_left(12.0);
            }
            let Some(entry) = self.entries.get(self.chosen).cloned() else { return };
            let is_whole = placement == Placement::WholeLane;
            let lane =
                self.lane.or(entry.lane).filter(|_| is_whole).unwrap_or(scene.session.lane());
            let entry = entry.for_lane(lane).clone();
            let plan = Plan::single(scene, &entry, lane, !is_list && is_whole);
            let picture = rect.cut_top(170.0);
            rect.cut_top(GAP);
            self.choices(ui, scene.product, rect.cut_top(26.0), &entry, is_whole.then_some(lane));
            rect.cut_top(GAP);
            describe(ui, scene, [picture, rect], &entry, &plan);

            let name = format!("Import into {}", lane.spec().name);
            let button =
                Button::new(&name).accent(true, theme::ACCENT).enabled(entry.envelope.is_ok());
            if button.show(ui, footer.cut_right(130.0)).clicked() {
                confirmed = Some(plan);
            }
            if is_list && is_whole {
                confirmed = self.all(ui, scene, footer, lane).or(confirmed.take());
            }
        });
        let is_done = confirmed.map(|plan| plan.carry_out(scene, placement)).is_some();
        (is_done || is_dismissed).then_some(Outcome::Dismissed)
    }

    fn list(&mut self, ui: &mut Ui, scene: &Scene, rect: Rect) {
        let rows = Vec::from_iter(self.entries.iter().enumerate());
        row::list(ui, "envelopes", rect, (&rows, row::TALL), |ui, rect, &(index, entry)| {
            let name = &entry.name;
            let (response, picture, words) = row::tall(ui, rect, name, index == self.chosen, true);
            if response.clicked() {
                self.chosen = index;
            }
            match &entry.envelope {
                Ok(envelope) => {
                    let lane = entry.lane.unwrap_or(scene.session.lane());
                    thumbnail::envelope(ui, picture, envelope, theme::lane_color(lane));
                    let count = format!("{} points", envelope.points().len());
                    row::words(ui, words, name, &count, theme::LABEL);
                }
                Err(why) => row::broken(ui, response, [picture, words], name, why),
            }
        });
    }

    /// `lane` is `None` where it cannot be chosen.
    fn choices(
        &mut self,
        ui: &Ui,
        product: Product,
        mut row: Rect,
        entry: &Entry,
        lane: Option<Lane>,
    ) {
        for option in Lane::of(product).filter(|_| lane.is_some()) {
            let name = format!("To {}", option.spec().name);
            let button = Button::new(&name).label(option.spec().name);
            let button = button.lit(lane == Some(option), theme::lane_color(option));
            if button.show(ui, row.cut_left(48.0)).clicked() {
                self.lane = Some(option);
            }
            row.cut_left(4.0);
        }
        for (name, has_lines) in [("Smoothed", false), ("Lines", true)] {
            let button = Button::new(name).lit(has_lines == self.has_lines, theme::ACCENT);
            if entry.origin == Origin::PlainTable && button.show(ui, row.cut_right(78.0)).clicked()
            {
                (self.entries, self.has_lines) = (drawn(&self.read, has_lines), has_lines);
            }
            row.cut_right(4.0);
        }
    }

    /// The button that imports every entry.
    fn all(&self, ui: &Ui, scene: &mut Scene, mut row: Rect, lane: Lane) -> Option<Plan> {
        let is_named = self.entries.iter().all(|entry| entry.lane.is_some());
        let plan = match self.lane {
            None if !self.sounds.is_empty() => Plan::new(scene, &self.sounds, None),
            chosen => Plan::new(scene, &self.entries, chosen.or((!is_named).then_some(lane))),
        };
        let slots = || plan.arrangement.lanes.iter().map(|(slot, ..)| slot.number());
        let name = match (slots().min()?, slots().max()?) {
            _ if plan.arrangement.lanes.len() == 1 => return None,
            (first, last) if first == last => "Load all, each into its lane".to_owned(),
            (first, last) => format!("Fill slots {first} to {last}"),
        };
        let is_clicked = Button::new(&name).show(ui, row.cut_left(190.0)).clicked();
        let notes = self.sounds.iter().flat_map(|sound| &sound.notes).map(|note| sentence(note));
        let effects = Vec::from_iter(notes.chain(plan.side_effects(scene))).join(" ");
        paragraph(ui, row.shrink2(vec2(GAP, -2.0)), Align2::LEFT_CENTER, &effects, theme::LABEL);
        is_clicked.then_some(plan)
    }
}

fn drawn(read: &[Entry], has_lines: bool) -> Vec<Entry> {
    let draw = |entry: Entry| if has_lines { entry.with_lines() } else { entry }.as_drawn();
    read.iter().cloned().map(draw).collect()
}

fn describe(ui: &Ui, scene: &Scene, [picture, mut rect]: [Rect; 2], entry: &Entry, plan: &Plan) {
    let mut lines = Vec::from_iter(entry.notes.iter().map(|note| sentence(note)));
    match (&entry.envelope, plan.arrangement.lanes.first()) {
        (Ok(read), Some((_, lane, placed))) => {
            thumbnail::envelope(ui, picture, placed, theme::lane_color(*lane));
            let summary = format!("{} · {}", entry.name, summary(read));
            text(ui, rect.cut_top(20.0), Align2::LEFT_TOP, &summary, theme::BODY, theme::TEXT);
            lines.extend(plan.side_effects(scene));
        }
        (Err(why), _) => lines.push(sentence(why)),
        (Ok(_), None) => lines.extend(plan.side_effects(scene)),
    }
    let notes = lines.join(" ");
    paragraph(ui, rect, Align2::LEFT_TOP, &notes, theme::LABEL);
    let response = ui.interact(rect, ui.scope_id().with("notes"), Sense::HOVER);
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &notes));
}

fn summary(envelope: &Envelope) -> String {
    let values = Span::around(envelope.points().iter().map(|point| point.y));
    let [start, end, low, high] = [envelope.first().x, envelope.last().x, values.from, values.to]
        .map(|value| number(value, 4));
    let held = match (envelope.loop_point(), envelope.stick()) {
        (Some(_), _) => " · loops",
        (_, Some(_)) => " · sticks",
        _ => "",
    };
    let count = envelope.points().len();
    format!("{count} points · times {start} to {end} · values {low} to {high}{held}")
}
