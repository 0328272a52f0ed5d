//! The strip in the accessibility tree. Its blocks are built only while that is in use.

use egui::{Role, Ui, WidgetInfo};

use super::blocks::{self, Block, Source, label, when};
use super::{Frame, SongStrip, chosen};
use crate::panels::deck::spoken;
use crate::scene::Scene;
use crate::widgets::access::Items;

impl SongStrip {
    pub(super) fn describe(&mut self, ui: &Ui, scene: &mut Scene, frame: &Frame, shown: &[Block]) {
        let Frame { lane, axis } = frame;
        lane.widget_info(|| WidgetInfo {
            current_text_value: Some(
                chosen(scene).map_or("No cue is chosen".into(), |it| it.description(scene)),
            ),
            ..WidgetInfo::labeled(Role::ListBox, true, "Song")
        });
        let Some(mut items) = Items::of(lane) else { return };
        for item in blocks::items(scene) {
            let id = lane.id.with(item.source);
            let blocks = shown.iter().filter(|block| block.item == item);
            let first = blocks.min_by(|a, b| a.beats.start.total_cmp(&b.beats.start));
            let rect = first.map(|block| block.rect.intersect(lane.rect));
            let cue = Some(item.cue).filter(|_| item.source != Source::Ramp);
            let words = [item.name(scene), spoken(scene, item.cue.slot(), cue)];
            items.add(id, Role::ListBoxOption, words, rect);
            if items.offer(id, item.is_chosen(scene), item.is_chosen(scene)) {
                self.choose(scene, Some(item));
                lane.request_focus();
                ui.request_repaint();
            }
        }
        let played = self.played.cues(scene).into_iter().map(|cue| ("Played", cue));
        for (index, (kind, cue)) in
            played.chain(self.played.held_cue().map(|it| ("Held", it))).enumerate()
        {
            let name = format!("{kind}: {}", label(scene, cue.slot()));
            let rect = blocks::place(&cue.beats(), *axis, lane.rect).intersect(lane.rect);
            let rect = axis.overlaps(&cue.beats()).then_some(rect);
            items.add(lane.id.with(("played", index)), Role::Mark, [name, when(scene, cue)], rect);
        }
        items.finish();
    }
}
