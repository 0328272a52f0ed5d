//! A text in the host's window, drawn with nothing but the X server.

use std::error::Error;

use nice_plug::editor::ParentWindowHandle;
use nice_plug::editor::dpi::NativeSize;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::*;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

const MARGIN: i16 = 24;
/// X draws at most 255 characters at a time, and a long line is hard to read.
const MOST_COLUMNS: usize = 80;

pub struct Notice {
    server: RustConnection,
    screen: Screen,
    window: Window,
    text: String,
}

impl Notice {
    pub fn open(
        parent: ParentWindowHandle,
        size: NativeSize<u32>,
        text: String,
    ) -> Result<Self, Box<dyn Error>> {
        let parent = match parent {
            ParentWindowHandle::XlibWindow(id) => id as Window,
            ParentWindowHandle::XcbWindow(id) => id.get(),
            _ => return Err("the host's window is not one of X11".into()),
        };
        let (server, number) = x11rb::connect(None)?;
        let (screen, window) = (server.setup().roots[number].clone(), server.generate_id()?);
        // With these, the parent may have any depth.
        let options = CreateWindowAux::new().colormap(screen.default_colormap).border_pixel(0);
        let ([width, height], class) = (sides(size), WindowClass::INPUT_OUTPUT);
        let (depth, visual) = (screen.root_depth, screen.root_visual);
        server
            .create_window(depth, window, parent, 0, 0, width, height, 0, class, visual, &options)?
            .check()?;
        let (name, kind) = (AtomEnum::WM_NAME, AtomEnum::STRING);
        server.change_property8(PropMode::REPLACE, window, name, kind, text.as_bytes())?;
        server.map_window(window)?;
        let notice = Self { server, screen, window, text };
        notice.resize(size)?;
        Ok(notice)
    }

    /// The text becomes the window's background, which the server repaints without us.
    pub fn resize(&self, size: NativeSize<u32>) -> Result<(), Box<dyn Error>> {
        let (Self { server, screen, window, .. }, [width, height]) = (self, sides(size));
        let picture =
            PixmapWrapper::create_pixmap(server, screen.root_depth, *window, width, height)?;
        let colors = CreateGCAux::new().foreground(screen.black_pixel);
        let context = GcontextWrapper::create_gc(server, picture.pixmap(), &colors)?;
        let (picture_id, context_id) = (picture.pixmap(), context.gcontext());
        let whole = Rectangle { x: 0, y: 0, width, height };
        server.poly_fill_rectangle(picture_id, context_id, &[whole])?;
        let ink = ChangeGCAux::new().foreground(screen.white_pixel).background(screen.black_pixel);
        server.change_gc(context_id, &ink)?;
        // A server that lacks this font goes on with its small one.
        let font = FontWrapper::open_font(server, b"10x20")?;
        server.change_gc(context_id, &ChangeGCAux::new().font(font.font()))?;

        let font = server.query_font(context_id)?.reply()?;
        let columns = (width as i16 - 2 * MARGIN) / font.max_bounds.character_width.max(1);
        let lines = wrapped(&self.text, (columns.max(1) as usize).min(MOST_COLUMNS));
        let line_height = (font.font_ascent + font.font_descent).max(1) as usize;
        for (line, y) in lines.iter().zip((2 * MARGIN..height as i16).step_by(line_height)) {
            server.image_text8(picture_id, context_id, MARGIN, y, line)?;
        }
        let background = ChangeWindowAttributesAux::new().background_pixmap(picture_id);
        server.change_window_attributes(*window, &background)?;
        let area = ConfigureWindowAux::new().width(u32::from(width)).height(u32::from(height));
        server.configure_window(*window, &area)?;
        server.clear_area(false, *window, 0, 0, 0, 0)?;
        Ok(server.sync()?)
    }
}

impl Drop for Notice {
    fn drop(&mut self) {
        let _ = self.server.destroy_window(self.window).map(|request| request.check());
    }
}

fn sides(size: NativeSize<u32>) -> [u16; 2] {
    [size.width, size.height].map(|side| side.clamp(1, 8192) as u16)
}

/// Breaks lines at spaces, and a longer word where the line is full.
fn wrapped(text: &str, columns: usize) -> Vec<Vec<u8>> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut line = Vec::new();
        for word in paragraph.split(' ').flat_map(|word| word.as_bytes().chunks(columns)) {
            if line.len() + word.len() > columns {
                lines.push(std::mem::take(&mut line));
            }
            line.extend(word.iter().chain(b" "));
        }
        lines.push(line);
    }
    lines
}
