//! Our mends to dependencies: `patches/CRATE/*.patch`, applied to copies in the build folder.

pub mod authoring;
pub mod clippy;
mod copy;
mod dependency;
pub mod diff;
mod format;
mod overrides;
mod scope;

pub use dependency::{crate_names, locked_packages, modules};
pub use overrides::cargo;
