//! Drives the editor as a user would, against a host that only records.

mod as_drawn;
mod drawing;
mod fake_shell;
mod figures;
mod files;
mod guide;
mod hands;
mod jobs;
mod keyboard;
mod knobs;
mod layout;
mod listening;
mod monitoring;
mod monkey;
mod painting;
mod pictures;
mod presets;
mod rig;
mod screenshot;
mod selection;
mod slots;
mod starting;
mod take;
mod timing;
mod typing;
mod window;
