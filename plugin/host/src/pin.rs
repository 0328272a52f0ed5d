//! Keeps a MinGW build in the host's process, as `keep_loaded.rs` does on Linux.
//!
//! There, Rust's standard library takes thread-local indexes at each loading and never gives them
//! back. Windows has about a thousand, so a host that loads the plugin often would be aborted.

use std::ffi::c_void;

const GET_MODULE_HANDLE_EX_FLAG_PIN: u32 = 1;
const GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS: u32 = 4;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetModuleHandleExW(flags: u32, address: *const c_void, module: *mut *mut c_void) -> i32;
}

pub fn keep_loaded() {
    let flags = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
    // SAFETY: the address lies in this library, and the handle is written to a live variable.
    unsafe { GetModuleHandleExW(flags, keep_loaded as *const c_void, &mut std::ptr::null_mut()) };
}
