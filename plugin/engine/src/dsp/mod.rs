//! Signal processing that knows nothing of notes or parameters.
//!
//! Whatever takes a `Simd` token is inlined into the one `dispatch!` of its caller, and so compiled
//! once for each instruction set.

pub mod band_pass;
pub mod band_split;
pub mod bridge;
mod columns;
pub mod declick;
pub mod delay;
pub mod filter;
pub mod glide;
pub mod onset;
pub mod oscillator;
pub mod stall;
pub mod stereo_filter;
pub mod svf;
pub mod tape;
pub mod vector;
