//! The screen's scale, and a text in the host's window that needs no OpenGL.

use std::error::Error;
use std::ffi::c_void;
use std::{io, ptr};

use nice_plug::editor::ParentWindowHandle;
use nice_plug::editor::dpi::NativeSize;

const USER_DEFAULT_SCREEN_DPI: u32 = 96;
const WS_CHILD: u32 = 0x4000_0000;
const WS_VISIBLE: u32 = 0x1000_0000;

type Hwnd = isize;

// SAFETY: those are their signatures. A window's handle is a number that the system checks.
#[link(name = "user32")]
unsafe extern "system" {
    safe fn GetDpiForSystem() -> u32;
    safe fn MoveWindow(window: Hwnd, x: i32, y: i32, width: i32, height: i32, paint: i32) -> i32;
    safe fn DestroyWindow(window: Hwnd) -> i32;
    fn CreateWindowExW(
        extended_style: u32,
        class: *const u16,
        text: *const u16,
        style: u32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        parent: Hwnd,
        menu: isize,
        module: isize,
        data: *const c_void,
    ) -> Hwnd;
}

/// The main screen's scale, or 1 in a host that leaves scaling to Windows. A window on another
/// screen asks for its own size when it is shown.
pub fn screen_scale() -> Option<f64> {
    Some(f64::from(GetDpiForSystem()) / f64::from(USER_DEFAULT_SCREEN_DPI))
}

/// The system's own label, which breaks its lines by itself.
pub struct Notice(Hwnd);

impl Notice {
    pub fn open(
        parent: ParentWindowHandle,
        size: NativeSize<u32>,
        text: String,
    ) -> Result<Self, Box<dyn Error>> {
        let ParentWindowHandle::Win32Hwnd(parent) = parent else {
            return Err("the host's window is not one of Windows".into());
        };
        let wide = |text: &str| Vec::from_iter(text.encode_utf16().chain([0]));
        let (class, text, style) = (wide("STATIC"), wide(&text), WS_CHILD | WS_VISIBLE);
        let (width, height, parent) = (size.width as i32, size.height as i32, parent.get());
        // SAFETY: both strings end in a zero, and outlive the call.
        let window = unsafe {
            let (class, text) = (class.as_ptr(), text.as_ptr());
            CreateWindowExW(0, class, text, style, 0, 0, width, height, parent, 0, 0, ptr::null())
        };
        if window == 0 { Err(io::Error::last_os_error().into()) } else { Ok(Self(window)) }
    }

    pub fn resize(&self, size: NativeSize<u32>) -> Result<(), Box<dyn Error>> {
        match MoveWindow(self.0, 0, 0, size.width as i32, size.height as i32, 1) {
            0 => Err(io::Error::last_os_error().into()),
            _ => Ok(()),
        }
    }
}

impl Drop for Notice {
    fn drop(&mut self) {
        DestroyWindow(self.0);
    }
}
