//! An X server of the tests' own, with a mouse and a keyboard.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    self, ConnectionExt as _, CreateWindowAux, EventMask, ImageFormat, WindowClass,
};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

/// A plugin finds its display in the environment, so the tests share one, and take turns.
static DESKTOP: LazyLock<Mutex<Desktop>> = LazyLock::new(|| Mutex::new(Desktop::start()));

pub struct Desktop {
    pub connection: RustConnection,
    /// It ends by itself when this process disconnects.
    _server: Child,
}

impl Desktop {
    /// Waits for the desktop, and clears it.
    pub fn take_turn() -> MutexGuard<'static, Self> {
        let desktop = DESKTOP.lock().unwrap_or_else(PoisonError::into_inner);
        desktop.connection.destroy_subwindows(desktop.root()).unwrap();
        desktop.move_mouse((0, 1199));
        desktop.host_keys();
        desktop
    }

    /// It does not exist until a test or an editor writes to it.
    pub fn data_folder() -> PathBuf {
        PathBuf::from(format!("{}/data-{}", env!("CARGO_TARGET_TMPDIR"), std::process::id()))
    }

    fn start() -> Self {
        let mut server = Command::new("Xvfb")
            .args("-displayfd 1 -screen 0 2560x1200x24 -nolisten tcp -terminate".split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("Xvfb is needed; `cargo xtask test` installs it");
        let number = BufReader::new(server.stdout.take().unwrap()).lines().next();
        let display = format!(":{}", number.expect("Xvfb did not start").unwrap());
        // SAFETY: every test of this process first waits for its turn, which comes after this.
        unsafe {
            std::env::set_var("DISPLAY", &display);
            // The user's own scale would move what the tests click on.
            std::env::set_var("STICKPOINT_DATA_DIR", Self::data_folder());
        }
        Self { connection: x11rb::connect(Some(&display)).unwrap().0, _server: server }
    }

    /// A window at the top of the screen, `left` pixels in.
    pub fn window(&self, left: i16, (width, height): (u32, u32)) -> u32 {
        let (x, id) = (&self.connection, self.connection.generate_id().unwrap());
        let (width, height, class) = (width as u16, height as u16, WindowClass::INPUT_OUTPUT);
        let options = CreateWindowAux::new().background_pixel(0).event_mask(EventMask::KEY_PRESS);
        x.create_window(0, id, self.root(), left, 0, width, height, 0, class, 0, &options).unwrap();
        x.map_window(id).unwrap();
        x.sync().unwrap();
        id
    }

    /// Whether the window's top left corner shows more than a plain background.
    pub fn is_painted(&self, window: u32) -> bool {
        let request = self.connection.get_image(ImageFormat::Z_PIXMAP, window, 0, 0, 300, 100, !0);
        let pixels = request.unwrap().reply().unwrap().data;
        pixels.chunks(4).any(|pixel| pixel != &pixels[..4])
    }

    pub fn move_mouse(&self, (x, y): (i16, i16)) {
        self.fake(xproto::MOTION_NOTIFY_EVENT, 0, x, y);
    }

    pub fn press(&self) {
        self.fake(xproto::BUTTON_PRESS_EVENT, 1, 0, 0);
    }

    pub fn release(&self) {
        self.fake(xproto::BUTTON_RELEASE_EVENT, 1, 0, 0);
    }

    pub fn tap_key(&self, code: u8) {
        self.set_key(code, true);
        self.set_key(code, false);
    }

    pub fn set_key(&self, code: u8, is_down: bool) {
        let kind = if is_down { xproto::KEY_PRESS_EVENT } else { xproto::KEY_RELEASE_EVENT };
        self.fake(kind, code, 0, 0);
    }

    /// On X11 the editor has a thread of its own, and needs no message loop of the host.
    pub fn serve_windows() {}

    /// The codes of the keys that the host's windows have got since the last call.
    pub fn host_keys(&self) -> Vec<u8> {
        let events = std::iter::from_fn(|| self.connection.poll_for_event().unwrap());
        let code = |event| if let Event::KeyPress(key) = event { Some(key.detail) } else { None };
        events.filter_map(code).collect()
    }

    fn fake(&self, kind: u8, detail: u8, x: i16, y: i16) {
        self.connection.xtest_fake_input(kind, detail, 0, self.root(), x, y, 0).unwrap();
        self.connection.sync().unwrap();
    }

    pub fn root(&self) -> u32 {
        self.connection.setup().roots[0].root
    }
}
