//! The strip in the accessibility tree. Its blocks take no room, and are built only while that is in use.

use egui::accesskit::{self, Action};
use egui::{Id, Rect, Role, Ui, WidgetInfo};

use super::blocks::{self, Block, label, when};
use super::{Frame, SongStrip, chosen};
use crate::scene::Scene;

impl SongStrip {
    pub(super) fn describe(&mut self, ui: &Ui, scene: &mut Scene, frame: &Frame, shown: &[Block]) {
        let Frame { lane, axis } = frame;
        lane.widget_info(|| WidgetInfo {
            current_text_value: Some(
                chosen(scene).map_or("No cue is chosen".into(), |it| it.description(scene)),
            ),
            ..WidgetInfo::labeled(Role::ListBox, true, "Song")
        });
        if !ui.has_accesskit_node(lane.id) {
            return;
        }
        for item in blocks::items(scene) {
            let id = lane.id.with(item.source);
            let blocks = shown.iter().filter(|block| block.item == item);
            let first = blocks.min_by(|a, b| a.beats.start.total_cmp(&b.beats.start));
            let rect = first.map(|block| block.rect.intersect(lane.rect));
            node(ui, id, Role::ListBoxOption, [item.name(scene), when(scene, item.cue)], rect);
            ui.accesskit_node_builder(id, |node| {
                node.set_selected(item.is_chosen(scene));
                node.add_action(Action::Click);
            });
            if ui.input(|input| input.has_accesskit_action_request(id, Action::Click)) {
                self.choose(scene, Some(item));
                lane.request_focus();
            }
        }
        let played = self.played.cues(scene).into_iter().map(|cue| ("Played", cue));
        for (index, (kind, cue)) in
            played.chain(self.played.held_cue().map(|it| ("Held", it))).enumerate()
        {
            let name = format!("{kind}: {}", label(scene, cue.slot()));
            let rect = blocks::place(&cue.beats(), *axis, lane.rect).intersect(lane.rect);
            let rect = axis.overlaps(&cue.beats()).then_some(rect);
            node(ui, lane.id.with(("played", index)), Role::Mark, [name, when(scene, cue)], rect);
        }
    }
}

/// One that is out of view has no `rect`.
fn node(ui: &Ui, id: Id, role: Role, [name, value]: [String; 2], rect: Option<Rect>) {
    ui.accesskit_node_builder(id, |node| {
        node.set_role(role);
        node.set_label(name);
        node.set_value(value);
        if let Some(Rect { min, max }) = rect {
            node.set_bounds(accesskit::Rect::new(
                min.x.into(),
                min.y.into(),
                max.x.into(),
                max.y.into(),
            ));
        }
    });
}
