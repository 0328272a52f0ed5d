//! What can go wrong on Windows alone.

mod hosting;
mod opengl;
mod reader;
