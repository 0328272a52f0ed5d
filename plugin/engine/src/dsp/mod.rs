//! Signal processing that knows nothing of notes or parameters.
//!
//! Whatever takes a `Simd` token is compiled once for each instruction set.

pub mod band_pass;
pub mod band_split;
pub mod bridge;
pub mod declick;
pub mod delay;
pub mod fade;
pub mod filter;
pub mod glide;
pub mod onset;
pub mod oscillator;
pub mod stall;
pub mod svf;
pub mod tape;
pub mod vector;
