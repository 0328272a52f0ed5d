//! Stand-ins for the methods that `patches/nice-plug-core` adds, so that this crate also compiles
//! without them. A type's own method wins over a trait's, so a patched build calls none of these.

#![allow(dead_code, reason = "a patched build uses none of it")]

use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::{ActivateContext, Plugin, ProcessStatus, Transport};

pub trait Editing {
    fn mark_dirty(&self, otherwise: Box<dyn FnOnce() + Send>) {
        otherwise();
    }
}

impl Editing for GuiContext {}

pub trait Ramping {
    fn tempo_step(&self) -> f64 {
        0.0
    }
}

impl Ramping for Transport {}

type Probe<T> = Box<dyn Fn(f32) -> T + Send + Sync>;

pub trait Activating<P> {
    fn set_probes(&self, _latency: Probe<Option<u32>>, _status: Probe<ProcessStatus>) {}
}

impl<P: Plugin, C: ActivateContext<P>> Activating<P> for C {}
