//! All that the editor asks of the program around it.

use stickpoint_sound::{Param, Settings};

/// Parameters, a place in the project, and the clipboard. Called on the editor's thread only.
pub trait Shell {
    /// The current values.
    fn settings(&self) -> Settings;

    /// Opens a gesture, which hosts record as one touch of the control.
    fn begin(&self, param: Param);
    fn set(&self, param: Param, value: f64);
    fn end(&self, param: Param);

    /// The text that the project keeps for the editor.
    fn memo(&self) -> Option<String>;
    fn set_memo(&self, text: String);

    fn copy(&self, text: String) -> Result<(), String>;
    fn paste(&self) -> Result<String, String>;

    /// Asks for a window of this size, unless the editor should ask egui instead.
    fn request_size(&self, _pixels: egui::Vec2) -> bool {
        false
    }

    /// A whole gesture.
    fn change(&self, param: Param, value: f64) {
        self.begin(param);
        self.set(param, value);
        self.end(param);
    }

    /// Says that the project needs saving. A host that has no call for that notices a parameter.
    fn mark_changed(&self) {
        self.change(Param::EditMark, 1.0 - self.settings()[Param::EditMark]);
    }
}
