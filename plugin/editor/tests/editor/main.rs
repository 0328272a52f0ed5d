//! Drives the editor as a user would, against a host that only records.

mod drawing;
mod fake_shell;
mod files;
mod keyboard;
mod knobs;
mod layout;
mod monitoring;
mod monkey;
mod presets;
mod rig;
mod screenshot;
mod selection;
mod slots;
mod starting;
mod take;
mod typing;
mod window;
