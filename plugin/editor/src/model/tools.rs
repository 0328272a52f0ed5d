//! How the pointer acts on the canvas.

use super::{TimeSnap, ValueSnap};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tools {
    pub is_pencil: bool,
    /// A dragged point takes those after it along.
    pub pushes: bool,
    pub time_snap: TimeSnap,
    pub value_snap: ValueSnap,
    /// The key whose note is shown behind the curve.
    pub reference_key: u8,
}

impl Default for Tools {
    fn default() -> Self {
        Self {
            is_pencil: false,
            pushes: false,
            time_snap: TimeSnap::default(),
            value_snap: ValueSnap::default(),
            reference_key: 60,
        }
    }
}
