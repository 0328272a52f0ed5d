//! What can go wrong on X11 alone.

mod closing;
mod drops;
mod focus;
mod scale;
mod without_opengl;
