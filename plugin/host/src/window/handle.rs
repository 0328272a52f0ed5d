//! What the host holds of an open editor: its window, or a notice of why there is none.
//!
//! A host that is refused a window may go on as if it had one, and die of it. So it always gets one.

use std::cell::{Cell, OnceCell};
use std::error::Error;
use std::rc::Rc;
use std::sync::Arc;

use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{
    EditorHandle, HostCallbacks, HostMethods, ParentWindowHandle, SpawnedEditor,
};
use nice_plug_egui::baseview::{self, HandlerError};
use nice_plug_egui::{EguiEditorHandle, RepaintNotifier};

use super::platform::{self, Notice, Platform, Services};
use super::{Shared, Spawned, guard, lock};

type Outcome = Result<(), baseview::Error>;

pub struct Handle(RepaintNotifier);

/// Dropped in this order.
pub struct Embedded {
    /// Or why it could not be made.
    editor: Result<SpawnedEditor<EguiEditorHandle>, String>,
    /// Once there is one, it has taken the editor's place.
    notice: OnceCell<Notice>,
    services: Services,
    opening: Opening,
    has_opened: Rc<Cell<bool>>,
}

/// Makes the plugin forget the window's size when that is gone.
struct Opening(Arc<Shared>);

impl Drop for Opening {
    fn drop(&mut self) {
        lock(&self.0.screen).closed();
    }
}

/// Where a window is to open.
#[derive(Clone, Copy)]
pub enum Place {
    Inside(ParentWindowHandle),
    /// CLAP names the parent later.
    InsideLater,
    OnTheDesktop,
}

pub fn spawn(
    shared: &Arc<Shared>,
    place: Place,
    host: Option<HostMethods>,
    open: impl FnOnce(Place, Option<HostMethods>, Platform) -> Spawned<EguiEditorHandle>,
) -> Spawned<Handle> {
    let has_opened = Rc::new(Cell::new(false));
    let host = host.map(|HostMethods { callbacks, main_thread_caller }| {
        let callbacks = Box::new(Callbacks { host: callbacks, has_opened: Rc::clone(&has_opened) });
        HostMethods { callbacks, main_thread_caller }
    });
    let (services, host, platform) = Services::new(host);
    let first_place = match place {
        Place::Inside(_) if platform::OPENS_OUTSIDE_THE_HOST => Place::InsideLater,
        _ => place,
    };
    let editor = guard::attempt(|| open(first_place, host, platform))
        .and_then(|spawned| spawned.map_err(|error| error.to_string()));
    let (handle, opening) = (Handle(shared.params.repaint.clone()), Opening(Arc::clone(shared)));
    let window = Embedded { editor, notice: OnceCell::new(), services, opening, has_opened };
    match (place, first_place, &window.editor) {
        (Place::OnTheDesktop, _, Err(cause)) => return Err(window.explanation(cause).into()),
        (Place::Inside(_), Place::Inside(_), Ok(_)) => window.has_opened.set(true),
        (Place::Inside(parent), ..) => handle.set_parent(parent, &window)?,
        _ => {}
    }
    Ok(SpawnedEditor { handle, window })
}

impl Embedded {
    fn editor(&self) -> Option<(&EguiEditorHandle, &baseview::Window)> {
        let editor = self.editor.as_ref().ok().filter(|_| self.notice.get().is_none())?;
        Some((&editor.handle, &editor.window))
    }

    fn explanation(&self, cause: &str) -> String {
        format!(
            "{} cannot show its editor. The sound and your project are unaffected, and the \
             host's own list of parameters still works.\n\n\
             The editor needs OpenGL 3.2. Update the graphics driver, or switch on 3D graphics \
             in the remote desktop or virtual machine.\n\n\
             The cause: {cause}",
            self.opening.0.params.product.name()
        )
    }

    fn show_notice(&self, parent: ParentWindowHandle, cause: &str) -> Outcome {
        let text = self.explanation(cause);
        nice_plug::nice_error!("{}", text);
        let notice = Notice::open(parent, self.opening.0.size(), text);
        let _ = self.notice.set(notice.map_err(HandlerError::from_boxed)?);
        Ok(())
    }
}

impl EditorHandle for Handle {
    type Window = Embedded;
    type Error = baseview::Error;

    fn host_main_thread_callback(&self, embedded: &Embedded) {
        if let Some((handle, window)) = embedded.editor() {
            handle.host_main_thread_callback(window);
            embedded.services.take_turn(window);
        }
    }

    fn run_until_closed(embedded: Embedded) -> Outcome {
        embedded.editor.map_or(Ok(()), |editor| EguiEditorHandle::run_until_closed(editor.window))
    }

    /// This shows the editor too, since not every CLAP host asks for that.
    fn set_parent(&self, parent: ParentWindowHandle, embedded: &Embedded) -> Outcome {
        let SpawnedEditor { handle, window } = match &embedded.editor {
            _ if embedded.notice.get().is_some() => return Ok(()),
            Ok(editor) => editor,
            Err(cause) => return embedded.show_notice(parent, cause),
        };
        // On Windows, only this makes the window and its OpenGL context.
        if let Err(error) = handle.set_parent(parent, window) {
            return embedded.show_notice(parent, &error.to_string());
        }
        embedded.has_opened.set(true);
        handle.show(window)
    }

    fn show(&self, embedded: &Embedded) -> Outcome {
        embedded.editor().map_or(Ok(()), |(handle, window)| handle.show(window))
    }

    fn hide(&self, embedded: &Embedded) -> Outcome {
        embedded.editor().map_or(Ok(()), |(handle, window)| handle.hide(window))
    }

    fn set_size(&self, size: NativeSize<u32>, embedded: &Embedded) -> Outcome {
        if let Some((handle, window)) = embedded.editor() {
            return handle.set_size(size, window);
        }
        // A JUCE host asks for the size again, and would go back and forth for ever.
        lock(&embedded.opening.0.screen).resized(size);
        let resized = embedded.notice.get().map_or(Ok(()), |notice| notice.resize(size));
        Ok(resized.map_err(HandlerError::from_boxed)?)
    }

    fn adjust_size(&self, size: NativeSize<u32>, embedded: &Embedded) -> Option<NativeSize<u32>> {
        embedded.editor().map_or(Some(size), |(handle, window)| handle.adjust_size(size, window))
    }

    fn set_fallback_scale_factor(&self, scale: f64, embedded: &Embedded) -> Outcome {
        (embedded.editor())
            .map_or(Ok(()), |(handle, window)| handle.set_fallback_scale_factor(scale, window))
    }

    fn state_changed(&self) {
        self.0.request_repaint();
    }

    // Our parameters ask for the repaint themselves.
    fn param_value_changed(&self, _: &str, _: f32) {}
    fn param_modulation_changed(&self, _: &str, _: f32) {}
}

/// Keeps the end of a window that never opened from the host, which would close the notice too.
struct Callbacks {
    host: Box<dyn HostCallbacks>,
    has_opened: Rc<Cell<bool>>,
}

impl HostCallbacks for Callbacks {
    fn request_resize(&mut self, size: Size, scale_factor: f64) -> Result<(), Box<dyn Error>> {
        self.host.request_resize(size, scale_factor)
    }

    fn destroyed(&mut self) {
        if self.has_opened.get() {
            self.host.destroyed();
        }
    }
}
