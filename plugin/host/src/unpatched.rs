//! Stand-ins for the methods that `patches/nice-plug-core` adds, so that this crate also compiles
//! without them.

use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::{ParamPtr, Transport};

pub trait Editing {
    fn mark_dirty(&self, otherwise: Box<dyn FnOnce() + Send>) {
        otherwise();
    }

    fn awaited_value(&self, _: ParamPtr) -> Option<f32> {
        None
    }
}

impl Editing for GuiContext {}

pub trait Ramping {
    fn tempo_step(&self) -> f64 {
        0.0
    }
}

impl Ramping for Transport {}
