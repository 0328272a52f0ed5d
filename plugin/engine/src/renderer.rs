//! What the engine asks of either plugin. All that tells the two apart lies behind it.

use std::ops::Range;

use stickpoint_sound::PerLane;

use crate::context::Context;
use crate::schedule::Delays;
use crate::slot::SlotBlend;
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
    /// Falls silent. `update` follows.
    fn reset(&mut self);
    /// Derives all state from `context`. Running it again changes nothing.
    fn update(&mut self, context: &Context);
    /// The most samples by which it can delay its audio.
    fn longest_latency(&self) -> usize;
    fn delays(&self, context: &Context) -> Delays;
    /// A key counts from a line `late` beats ago. A slot's key changes `context`, and `update` follows.
    fn handle(
        &mut self,
        event: Event,
        late: f64,
        context: &mut Context,
        emit: &mut dyn FnMut(Output),
    );
    /// Renders the start of `span`, and returns how many samples that was: at least one.
    fn render(
        &mut self,
        block: &mut Block,
        span: Range<usize>,
        context: &Context,
        emit: &mut dyn FnMut(usize, Output),
    ) -> usize;
    /// The `y` of each lane that is on, for other gear to follow.
    fn lane_values(&self, context: &Context) -> PerLane<Option<f64>>;
    /// What the newest note plays or, if none sounds, the next.
    fn blend(&self, context: &Context) -> SlotBlend;
    fn report_playheads(&self);
    fn status(&self, context: &Context) -> Status;
}
