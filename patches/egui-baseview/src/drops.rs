use std::path::{Path, PathBuf};
use std::sync::Arc;

use baseview::{DropData, DropEffect, Event, EventStatus, MouseEvent::*};
use egui::{DroppedFile, HoveredFile, RawInput};

#[derive(Debug)]
struct File(PathBuf);

impl DroppedFile for File {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

/// The answer to the event, if it belongs to a drag of files.
pub fn take(event: &Event, input: &mut RawInput) -> Option<EventStatus> {
    let Event::Mouse(event) = event else { return None };
    match event {
        DragEntered { data: DropData::Files(paths), .. }
        | DragMoved { data: DropData::Files(paths), .. } => {
            let hover = |path: &PathBuf| HoveredFile { path: Some(path.clone()), mime: "".into() };
            input.hovered_files = paths.iter().map(hover).collect();
        }
        DragDropped { data: DropData::Files(paths), .. } => {
            input.hovered_files.clear();
            input.dropped_files.extend(paths.iter().map(|path| Arc::new(File(path.clone())) as _));
        }
        DragLeft => input.hovered_files.clear(),
        _ => return None,
    }
    Some(EventStatus::AcceptDrop(DropEffect::Copy))
}
