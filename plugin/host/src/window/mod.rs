//! The editor in a host's window.

mod app;
mod connection;
mod guard;
mod handle;
mod keys;
#[cfg_attr(target_os = "linux", path = "x11/mod.rs")]
#[cfg_attr(not(target_os = "linux"), path = "native/mod.rs")]
mod platform;
#[cfg_attr(not(any(target_os = "linux", windows)), path = "reader/absent.rs")]
mod reader;
mod screen;
mod trackpad;

use std::error::Error;
use std::sync::{Arc, Mutex};

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::{
    EguiEditorState, EguiNiceSettings, GlConfig, GraphicsConfig, RepaintNotifier,
    create_egui_editor,
};
use stickpoint_editor::{Editor, Geometry, Memo};
use stickpoint_library::{Worker, lock};

use self::app::App;
use self::connection::Connection;
use self::handle::{Handle, Place};
use self::screen::Screen;
use super::params::HostParams;

type Spawned<Handle> = Result<SpawnedEditor<Handle>, Box<dyn Error>>;

/// Makes a new framework editor for each opening. The framework's own keeps the size that it was
/// created with, before the host has loaded a project, and never says that it has closed.
pub struct Window {
    shared: Arc<Shared>,
    repaint: RepaintNotifier,
}

/// What outlives the window.
struct Shared {
    params: Arc<HostParams>,
    editor: Mutex<Editor>,
    /// On X11, copied text lasts only as long as the clipboard that offers it.
    clipboard: Mutex<Option<copypasta::ClipboardContext>>,
    screen: Mutex<Screen>,
}

pub fn create(params: Arc<HostParams>, repaint: RepaintNotifier) -> Option<Window> {
    let notifier = repaint.clone();
    let worker = Worker::new(params.product, move || notifier.request_repaint());
    let (store, monitor) = (Arc::clone(&params.store), Arc::clone(&params.monitor));
    let editor = Mutex::new(Editor::new(params.product, store, monitor, worker));
    let (clipboard, screen) = Default::default();
    let shared = Shared { params, editor, clipboard, screen };
    Some(Window { shared: Arc::new(shared), repaint })
}

impl Shared {
    fn geometry(&self) -> Geometry {
        Memo::read(Some(&self.params.memo())).geometry
    }

    fn size(&self) -> NativeSize<u32> {
        let Geometry { size, scale } = self.geometry();
        lock(&self.screen).size(logical(size, scale))
    }
}

impl nice_plug::editor::Editor for Window {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Spawned<Self::Handle> {
        let Geometry { size, scale } = self.shared.geometry();
        let state = EguiEditorState::from_size(logical(size, 1.0), scale);
        // An open window's limit cannot change, so it must allow for the smallest scale.
        let smallest = logical(Geometry::SMALLEST, Geometry::SCALES[0]);
        // egui uses neither, and together they take as much memory as the picture.
        let gl_config = GlConfig { depth_bits: 0, stencil_bits: 0, ..GlConfig::default() };
        let settings = EguiNiceSettings::new()
            .with_graphics_config(GraphicsConfig { gl_config, ..GraphicsConfig::default() })
            .with_tile(self.shared.params.product.name())
            .with_resize_hint(ResizeHint::resizable().with_min_logical_size(smallest));
        let place = match parent {
            Some(parent) => Place::Inside(parent),
            None if wait_for_parent => Place::InsideLater,
            None => Place::OnTheDesktop,
        };
        handle::spawn(&self.shared, place, host, |place, host, platform| {
            let shared = Arc::clone(&self.shared);
            let app = App::new(Connection { shared, context: context.clone(), platform }, scale);
            let editor = create_egui_editor(state, self.repaint.clone(), settings, app);
            let editor = editor.ok_or("the framework made no editor")?;
            let parent = if let Place::Inside(parent) = place { Some(parent) } else { None };
            let waits = matches!(place, Place::InsideLater);
            editor.spawn(parent, waits, fallback_scale_factor, context, host)
        })
    }

    fn size(&self) -> NativeSize<u32> {
        self.shared.size()
    }

    fn resize_hint(&self) -> ResizeHint {
        let smallest = logical(Geometry::SMALLEST, self.shared.geometry().scale);
        ResizeHint::resizable().with_min_logical_size(smallest)
    }
}

fn logical([width, height]: [f32; 2], scale: f32) -> LogicalSize<f32> {
    LogicalSize::new(width * scale, height * scale)
}
