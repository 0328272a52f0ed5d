//! Drives the editor as a user would, against a host that only records.
#![cfg(feature = "host")]

mod drawing;
mod fake_host;
mod files;
mod keyboard;
mod knobs;
mod layout;
mod monitoring;
mod monkey;
mod presets;
mod rig;
mod selection;
mod window;
