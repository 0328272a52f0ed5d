//! Asks the host for a new size on X11.
//!
//! The framework resizes its own window first, and tells the host when that has happened. JUCE
//! hosts put the window back before the framework has noticed, so they are never asked.

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use nice_plug::editor::dpi::{NativeSize, PhysicalSize, Size};
use nice_plug::editor::{
    EditorHandle, HostCallbacks, HostMainThreadCaller, HostMethods, ParentWindowHandle,
    SpawnedEditor,
};
use nice_plug_egui::{EguiEditorHandle, baseview};

use super::memory::Trim;
use crate::window::lock;

/// The window thread's end.
#[derive(Clone)]
pub struct Requester {
    wanted: Arc<Mutex<Option<PhysicalSize<f32>>>>,
    caller: Arc<Mutex<Box<dyn HostMainThreadCaller>>>,
}

/// The main thread's end.
#[derive(Clone)]
pub struct Relay {
    pub requester: Requester,
    callbacks: Rc<RefCell<Box<dyn HostCallbacks>>>,
}

/// The framework's handle, which also passes requests on when the host's main thread calls.
pub struct Handle(EguiEditorHandle);

/// Dropped in this order.
type Window = (baseview::Window, Option<Relay>, Trim);

impl Requester {
    pub fn request(&self, size: PhysicalSize<f32>) {
        *lock(&self.wanted) = Some(size);
        lock(&self.caller).call_main_thread();
    }
}

impl Relay {
    pub fn new(host: HostMethods) -> Self {
        let caller = Arc::new(Mutex::new(host.main_thread_caller));
        let requester = Requester { wanted: Arc::default(), caller };
        Self { requester, callbacks: Rc::new(RefCell::new(host.callbacks)) }
    }

    /// The host's methods again, for the framework.
    pub fn share(&self) -> HostMethods {
        let main_thread_caller = Box::new(self.requester.clone());
        HostMethods { callbacks: Box::new(self.clone()), main_thread_caller }
    }
}

pub fn attach(
    editor: SpawnedEditor<EguiEditorHandle>,
    relay: Option<Relay>,
) -> SpawnedEditor<Handle> {
    SpawnedEditor { handle: Handle(editor.handle), window: (editor.window, relay, Trim) }
}

impl HostMainThreadCaller for Requester {
    fn call_main_thread(&mut self) {
        lock(&self.caller).call_main_thread();
    }
}

impl HostCallbacks for Relay {
    fn request_resize(&mut self, size: Size, scale_factor: f64) -> Result<(), Box<dyn Error>> {
        self.callbacks.try_borrow_mut()?.request_resize(size, scale_factor)
    }

    fn destroyed(&mut self) {
        if let Ok(mut callbacks) = self.callbacks.try_borrow_mut() {
            callbacks.destroyed();
        }
    }
}

impl EditorHandle for Handle {
    type Window = Window;
    type Error = baseview::Error;

    fn host_main_thread_callback(&self, (window, relay, _): &Window) {
        self.0.host_main_thread_callback(window);
        let Some(mut relay) = relay.clone() else { return };
        let wanted = lock(&relay.requester.wanted).take();
        // A host may refuse. One that agrees but does not say so leaves the window to us.
        if let Some(size) = wanted.map(|size| size.cast::<u32>())
            && relay.request_resize(size.into(), window.size().scale_factor).is_ok()
            && window.size().physical != size
        {
            let _ = window.resize(size);
        }
    }

    fn run_until_closed((window, ..): Window) -> Result<(), Self::Error> {
        EguiEditorHandle::run_until_closed(window)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Window) -> Result<(), Self::Error> {
        self.0.set_parent(parent, &window.0)
    }

    fn show(&self, window: &Window) -> Result<(), Self::Error> {
        self.0.show(&window.0)
    }

    fn hide(&self, window: &Window) -> Result<(), Self::Error> {
        self.0.hide(&window.0)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Window) -> Result<(), Self::Error> {
        self.0.set_size(size, &window.0)
    }

    fn adjust_size(&self, size: NativeSize<u32>, window: &Window) -> Option<NativeSize<u32>> {
        self.0.adjust_size(size, &window.0)
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &Window) -> Result<(), Self::Error> {
        self.0.set_fallback_scale_factor(scale, &window.0)
    }

    fn state_changed(&self) {
        self.0.state_changed();
    }

    fn param_value_changed(&self, id: &str, value: f32) {
        self.0.param_value_changed(id, value);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.0.param_modulation_changed(id, offset);
    }
}
