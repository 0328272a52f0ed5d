//! macOS scales by itself, and always has OpenGL.

use std::error::Error;

use nice_plug::editor::ParentWindowHandle;
use nice_plug::editor::dpi::NativeSize;

/// Sizes are in points.
pub fn screen_scale() -> Option<f64> {
    None
}

/// There is never one. The host is told that the editor has failed, and the log says why.
pub enum Notice {}

impl Notice {
    pub fn open(
        _: ParentWindowHandle,
        _: NativeSize<u32>,
        text: String,
    ) -> Result<Self, Box<dyn Error>> {
        Err(text.into())
    }

    pub fn resize(&self, _: NativeSize<u32>) -> Result<(), Box<dyn Error>> {
        match *self {}
    }
}
