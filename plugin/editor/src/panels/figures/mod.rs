//! The pictures on the deck's pages.

mod analyser;
mod detector;
mod ramp;
mod ramp_plot;
mod ramp_words;
mod spectrum;

pub use detector::DetectorFigure;
pub use ramp::RampFigure;
pub use spectrum::Spectrum;
