//! What a closed window must keep, and what it must give back.

/// A window that closes, or fails to open, would unload OpenGL, whose destructors are yet to run.
pub fn keep_opengl_loaded() {
    let flags = libc::RTLD_LAZY | libc::RTLD_NODELETE;
    for library in [c"libEGL.so.1", c"libGL.so.1"] {
        // SAFETY: the name is a C string, and these are the system's own libraries.
        unsafe { libc::dlopen(library.as_ptr(), flags) };
    }
}

/// When dropped, returns to the system what the window and OpenGL's threads have freed. glibc
/// would keep it, in each of their arenas.
pub struct Trim;

impl Drop for Trim {
    fn drop(&mut self) {
        // SAFETY: it touches only memory that is free.
        #[cfg(target_env = "gnu")]
        unsafe {
            libc::malloc_trim(0);
        }
    }
}
