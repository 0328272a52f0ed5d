//! What can go wrong on Windows alone.

mod opengl;
mod scale;
