//! The editor's [`Shell`], on the plugin framework.

use std::sync::Arc;

use copypasta::{ClipboardContext, ClipboardProvider};
use nice_plug::context::gui::GuiContext;
use stickpoint_editor::Shell;
use stickpoint_sound::{Param, Settings};

use super::platform::Platform;
use super::{Shared, lock};

pub struct Connection {
    pub(super) shared: Arc<Shared>,
    pub context: GuiContext,
    pub platform: Platform,
}

impl Connection {
    /// The framework reads the clipboard only for a key, and a menu must be able to paste too.
    fn with_clipboard<T, E: ToString>(
        &self,
        act: impl FnOnce(&mut ClipboardContext) -> Result<T, E>,
    ) -> Result<T, String> {
        let mut slot = lock(&self.shared.clipboard);
        let clipboard = slot.take().map_or_else(ClipboardContext::new, Ok);
        act(slot.insert(clipboard.map_err(|error| error.to_string())?)).map_err(|e| e.to_string())
    }
}

impl Shell for Connection {
    fn settings(&self) -> Settings {
        // Every frame asks for these. Once it is awake, the engine stays so while it is watched.
        self.shared.params.clap.wake();
        self.shared.params.shown_settings(&self.context)
    }

    fn begin(&self, param: Param) {
        self.shared.params.begin(&self.context.param_setter(), param);
    }

    fn set(&self, param: Param, value: f64) {
        self.shared.params.set(&self.context.param_setter(), param, value);
    }

    fn end(&self, param: Param) {
        self.shared.params.end(&self.context.param_setter(), param);
    }

    fn mark_changed(&self) {
        self.shared.params.mark_changed(&self.context);
    }

    fn memo(&self) -> Option<String> {
        Some(self.shared.params.memo())
    }

    fn set_memo(&self, text: String) {
        *lock(&self.shared.params.window) = Some(text);
    }

    fn request_size(&self, pixels: egui::Vec2) -> bool {
        self.platform.request_size(pixels)
    }

    fn copy(&self, text: String) -> Result<(), String> {
        self.with_clipboard(|clipboard| clipboard.set_contents(text))
    }

    fn paste(&self) -> Result<String, String> {
        self.with_clipboard(ClipboardContext::get_contents)
    }
}
