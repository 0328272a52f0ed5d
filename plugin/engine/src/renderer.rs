//! What the engine asks of either plugin.

use std::ops::Range;

use crate::generators::Cast;
use crate::patch::Patch;
use crate::{Event, Output, Status, Transport};

/// One call's audio and time.
pub struct Block<'a, 'b> {
    /// One or two channels of equal length. The effect reads and replaces them.
    pub channels: &'a mut [&'b mut [f32]],
    /// No, one or two channels of the same length.
    pub sidechain: &'a [&'a [f32]],
    pub transport: Transport,
}

/// What the instrument and the effect each do their own way.
pub trait Renderer: Send {
    fn reset(&mut self, patch: &Patch);
    /// The document has changed. `configure` follows.
    fn adopt(&mut self, patch: &Patch);
    /// The settings have changed.
    fn configure(&mut self, patch: &Patch);
    /// Of all the settings, only the morph has changed.
    fn morph(&mut self, patch: &Patch) {
        self.configure(patch);
    }
    /// The tempo has changed.
    fn retime(&mut self, patch: &Patch) {
        self.configure(patch);
    }
    fn handle(&mut self, event: Event, patch: &Patch, emit: &mut dyn FnMut(Output));
    /// Renders the start of `span`, and returns how many samples that was: at least one.
    fn render(
        &mut self,
        block: &mut Block,
        span: Range<usize>,
        patch: &Patch,
        emit: &mut dyn FnMut(usize, Output),
    ) -> usize;
    /// The `y` of each lane that is on, for other gear to follow.
    fn lane_values(&self, patch: &Patch) -> [Option<f64>; 3];
    /// What the newest note plays or, if none sounds, the next.
    fn cast(&self, patch: &Patch) -> Cast;
    fn report_playheads(&self);
    fn status(&self, patch: &Patch) -> Status;
}
