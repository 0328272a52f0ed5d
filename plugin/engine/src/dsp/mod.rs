//! Signal processing that knows nothing of notes or lanes.
//!
//! Whatever takes a `Simd` token is compiled once for each instruction set.

pub mod band_pass;
pub mod band_split;
pub mod block_filter;
pub mod declick;
pub mod delay;
pub mod fade;
pub mod filter;
pub mod onset;
pub mod oscillator;
pub mod pan;
pub mod smoother;
pub mod subsonic_fade;
pub mod svf;
pub mod switch_ramp;
pub mod tape;
pub mod vector;
