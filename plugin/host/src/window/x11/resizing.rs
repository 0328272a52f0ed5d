//! Asks the host for a new size on X11.
//!
//! The framework resizes its own window first, and tells the host when that has happened. JUCE
//! hosts put the window back before the framework has noticed, so they are never asked.

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use nice_plug::editor::dpi::{PhysicalSize, Size};
use nice_plug::editor::{HostCallbacks, HostMainThreadCaller, HostMethods};
use nice_plug_egui::baseview;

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

    pub fn pass_request_on(&self, window: &baseview::Window) {
        let wanted = lock(&self.requester.wanted).take();
        // A host may refuse. One that agrees but does not say so leaves the window to us.
        if let Some(size) = wanted.map(|size| size.cast::<u32>())
            && self.clone().request_resize(size.into(), window.size().scale_factor).is_ok()
            && window.size().physical != size
        {
            let _ = window.resize(size);
        }
    }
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
