//! The editor draws with OpenGL, on a thread where the host may do so too.

use std::iter::successors;
use std::ptr::null;

use clap_host::{Built, State};
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::Graphics::Gdi::{GetDC, GetPixel};
use windows_sys::Win32::Graphics::OpenGL::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use crate::desktop::{Desktop, editor_in, handle};
use crate::session::{Session, wait_until};

#[test]
fn the_editor_draws() {
    let desktop = Desktop::take_turn();
    let mut session = Session::open(&desktop, Built::Effect, &State::default());
    let (editor, none) = (editor_in(session.window), handle(0));
    // SAFETY: Windows checks the handles.
    let screen = unsafe {
        // Under Wine 8, only a top-level window's OpenGL gets to the screen.
        SetParent(editor, none);
        SetWindowLongW(editor, GWL_STYLE, (WS_POPUP | WS_VISIBLE) as i32);
        SetWindowPos(editor, HWND_TOP, 0, 0, 0, 0, SWP_NOSIZE | SWP_FRAMECHANGED);
        GetDC(none)
    };
    // SAFETY: Windows checks the handle.
    let pixel = |step: i32| unsafe { GetPixel(screen, 5 * step, step) };
    session.wait_until("the editor shows", |_| (1..60).any(|step| pixel(step) != pixel(0)));
}

#[test]
fn closing_the_editor_leaves_the_hosts_textures_alone() {
    let desktop = Desktop::take_turn();
    let session = Session::open(&desktop, Built::Effect, &State::default());
    let format = PIXELFORMATDESCRIPTOR {
        nSize: size_of::<PIXELFORMATDESCRIPTOR>() as u16,
        nVersion: 1,
        dwFlags: PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER,
        ..Default::default()
    };
    // SAFETY: the window outlives the context, which is current for every call of OpenGL.
    unsafe {
        let device = GetDC(handle(desktop.window(2000, (100, 100))));
        SetPixelFormat(device, ChoosePixelFormat(device, &format), &format);
        let context = wglCreateContext(device);
        assert_ne!(wglMakeCurrent(device, context), 0);
        // The first name that OpenGL gives, and so also that of the editor's font.
        glBindTexture(GL_TEXTURE_2D, 1);

        drop(session);
        wglMakeCurrent(device, context);
        assert_ne!(glIsTexture(1), 0);
        wglDeleteContext(context);
    }
}

#[test]
fn reopening_leaves_no_windows_behind() {
    let desktop = Desktop::take_turn();
    let (mut plugin, window) = (Built::Effect.load(), desktop.window(0, (100, 100)));
    // SAFETY: Windows checks the handles, and the names may be null.
    let next = |&last: &HWND| unsafe { FindWindowExW(handle(0), last, null(), null()) };
    let counts = [(); 4].map(|()| {
        plugin.open_editor(window).unwrap();
        wait_until("the editor shows", || desktop.is_painted(window));
        plugin.close_editor().unwrap();
        successors(Some(handle(0)), |last| Some(next(last)).filter(|it| !it.is_null())).count()
    });
    assert_eq!(counts[3], counts[0]);
}
