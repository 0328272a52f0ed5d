//! macOS has no bridge. AccessKit registers classes of fixed names there, which would clash between
//! our two plugins in one host.

use egui::Context;
use nice_plug_egui::baseview::WindowContext;

pub struct Reader;

impl Reader {
    pub fn attach(_: &Context, _: &WindowContext, _: &'static str) -> Self {
        Self
    }
}
