//! Wine's desktop, with the same methods as the X server's.

use std::cell::RefCell;
use std::collections::HashSet;
use std::ptr::{null, null_mut};
use std::sync::{Mutex, MutexGuard, PoisonError};

use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::UI::HiDpi::{
    DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE, SetProcessDpiAwarenessContext,
};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

/// X11's code for a key is its scan code and this.
const CODE_OFFSET: u8 = 8;

static DESKTOP: Mutex<Desktop> = Mutex::new(Desktop(()));

thread_local! {
    static HOST_KEYS: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static PAINTED: RefCell<HashSet<HWND>> = RefCell::default();
}

/// A test's windows end with its thread.
pub struct Desktop(());

pub fn handle(window: u32) -> HWND {
    window as usize as HWND
}

pub fn editor_in(window: u32) -> HWND {
    // SAFETY: Windows checks the handle, and all else may be null.
    unsafe { FindWindowExW(handle(window), null_mut(), null(), null()) }
}

extern "system" fn host(window: HWND, message: u32, first: WPARAM, second: LPARAM) -> LRESULT {
    if message == WM_KEYDOWN {
        HOST_KEYS.with_borrow_mut(|keys| keys.push((second >> 16) as u8 + CODE_OFFSET));
    }
    // SAFETY: these are the arguments that Windows gave.
    unsafe { DefWindowProcW(window, message, first, second) }
}

impl Desktop {
    pub fn take_turn() -> MutexGuard<'static, Self> {
        let desktop = DESKTOP.lock().unwrap_or_else(PoisonError::into_inner);
        let class =
            WNDCLASSW { lpfnWndProc: Some(host), lpszClassName: w!("Host"), ..Default::default() };
        // SAFETY: the name is static. Both calls fail harmlessly from the second turn on.
        unsafe {
            SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE);
            RegisterClassW(&class);
        }
        desktop.move_mouse((0, 1199));
        desktop
    }

    /// A window at the top of the screen, `left` pixels in.
    pub fn window(&self, left: i16, (width, height): (u32, u32)) -> u32 {
        let (name, style, none) = (w!("Host"), WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN, null_mut());
        let (x, width, height) = (left.into(), width as i32, height as i32);
        // SAFETY: the name is static, and all else may be null.
        unsafe {
            let window = CreateWindowExW(
                0,
                name,
                name,
                style,
                x,
                0,
                width,
                height,
                none,
                none,
                none,
                null(),
            );
            SetForegroundWindow(window);
            window as u32
        }
    }

    /// Whether the editor has drawn a frame. Wine 8 does not bring a child window's OpenGL to the
    /// screen, so `opengl.rs` looks at the picture.
    pub fn is_painted(&self, window: u32) -> bool {
        PAINTED.with_borrow(|painted| painted.contains(&editor_in(window)))
    }

    pub fn move_mouse(&self, (x, y): (i16, i16)) {
        // SAFETY: it takes only numbers.
        unsafe { SetCursorPos(x.into(), y.into()) };
    }

    pub fn press(&self) {
        // SAFETY: it takes only numbers.
        unsafe { mouse_event(MOUSEEVENTF_LEFTDOWN, 0, 0, 0, 0) };
    }

    pub fn release(&self) {
        // SAFETY: it takes only numbers.
        unsafe { mouse_event(MOUSEEVENTF_LEFTUP, 0, 0, 0, 0) };
    }

    pub fn tap_key(&self, code: u8) {
        self.set_key(code, true);
        self.set_key(code, false);
    }

    pub fn set_key(&self, code: u8, is_down: bool) {
        let (scan, flags) = (code - CODE_OFFSET, if is_down { 0 } else { KEYEVENTF_KEYUP });
        // SAFETY: they take only numbers.
        unsafe { keybd_event(MapVirtualKeyW(scan.into(), MAPVK_VSC_TO_VK) as u8, scan, flags, 0) };
    }

    /// A turn of the host's message loop. It is bounded, since a slow editor always has a frame due.
    pub fn serve_windows() {
        let mut message = MSG::default();
        for _ in 0..8 {
            // SAFETY: the message outlives the calls.
            unsafe {
                if PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) != 0 {
                    TranslateMessage(&message);
                    clap_host::During::Idle.run(|| DispatchMessageW(&message));
                }
            }
            if message.message == WM_PAINT {
                PAINTED.with_borrow_mut(|painted| painted.insert(message.hwnd));
            }
        }
    }

    /// The codes of the keys that the host's windows have got since the last call.
    pub fn host_keys(&self) -> Vec<u8> {
        HOST_KEYS.take()
    }
}
