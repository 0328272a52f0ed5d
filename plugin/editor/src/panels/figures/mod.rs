//! The pictures on the deck's pages.

mod analyser;
mod detector;
pub mod ramp;
mod spectrum;

pub use detector::DetectorFigure;
pub use spectrum::Spectrum;
