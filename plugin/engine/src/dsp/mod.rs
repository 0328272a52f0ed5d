//! Signal processing that knows nothing of notes or parameters.
//!
//! Whatever takes a `Simd` token is inlined into the one `dispatch!` of its caller, and so compiled
//! once for each instruction set.

pub mod bridge;
pub mod declick;
pub mod filter;
pub mod glide;
pub mod oscillator;
pub mod splice;
pub mod stall;
pub mod tape;
pub mod vector;
