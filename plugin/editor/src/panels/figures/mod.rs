//! The pictures on the deck's pages.

pub mod ramp;
