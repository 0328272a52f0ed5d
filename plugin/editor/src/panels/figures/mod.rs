//! The pictures on the deck's pages.

mod analyser;
mod detector;
pub mod ramp;
mod spectrum;

pub use detector::Detector;
pub use spectrum::Spectrum;
