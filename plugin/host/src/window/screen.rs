//! The size to tell the host, which asks before there is a window.

use nice_plug::editor::dpi::{LogicalSize, NativeSize, Size};

use super::platform;

#[derive(Default)]
pub struct Screen {
    /// Pixels for each point, as last seen.
    scale: Option<f64>,
    /// The open window's size. The memo follows it only with the next frame.
    open_size: Option<NativeSize<u32>>,
}

impl Screen {
    /// Also when the open window's size or scale changes.
    pub fn opened(&mut self, size: Size, scale: f64) {
        *self = Self { scale: Some(scale), open_size: Some(NativeSize::from_size(size, scale)) };
    }

    /// For a window that is not the editor's, and tells nothing of the scale.
    pub fn resized(&mut self, size: NativeSize<u32>) {
        self.open_size = Some(size);
    }

    pub fn closed(&mut self) {
        self.open_size = None;
    }

    pub fn size(&mut self, remembered: LogicalSize<f32>) -> NativeSize<u32> {
        let scale = self.scale.get_or_insert_with(|| platform::screen_scale().unwrap_or(1.0));
        self.open_size.unwrap_or(NativeSize::from_size(remembered.into(), *scale))
    }
}
