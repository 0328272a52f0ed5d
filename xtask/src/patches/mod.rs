//! Our mends to dependencies: `patches/CRATE/*.patch`, applied to copies in the build folder.

pub mod authoring;
mod copy;
mod dependency;
pub mod diff;
mod format;
mod overrides;
mod scope;

pub use dependency::crate_names;
pub use overrides::cargo;
