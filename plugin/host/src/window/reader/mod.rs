//! The bridge to screen readers: egui's tree goes out, and their requests come in.
//!
//! egui builds no tree until the system says that a reader listens.

#[cfg_attr(target_os = "linux", path = "atspi.rs")]
#[cfg_attr(windows, path = "uia.rs")]
mod system;
#[cfg(target_os = "linux")]
mod x11;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use egui::accesskit::{
    ActionHandler, ActionRequest, ActivationHandler, DeactivationHandler, TreeUpdate,
};
use egui::{Context, Event, FullOutput, Plugin, RawInput};
use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::HasWindowHandle;
use stickpoint_editor::Outline;

use self::system::Adapter;
use super::{guard, lock};

/// Lasts as long as one opening of the window.
pub struct Reader(Arc<Mutex<Option<Adapter>>>);

impl Reader {
    /// Whatever goes wrong, the editor opens, and only the reader is left out.
    pub fn attach(context: &Context, window: &WindowContext, title: &'static str) -> Self {
        let waker = window.waker();
        let wake = Box::new(move || waker.request_redraw());
        let (is_heard, requests) = Default::default();
        let inbox = Inbox(Arc::new(Mail { is_heard, requests, wake }));
        let mut adapter = None;
        if let Ok(handle) = window.window_handle() {
            let _ = guard::attempt(|| adapter = Adapter::new(handle.as_raw(), &inbox));
        }
        let adapter = Arc::new(Mutex::new(adapter));
        // Plugins run in this order, and the tree must be finished before it goes out.
        context.add_plugin(Outline::titled(title));
        context.add_plugin(Bridge { inbox, adapter: Arc::clone(&adapter) });
        Self(adapter)
    }
}

// egui's context may outlive the window.
impl Drop for Reader {
    fn drop(&mut self) {
        let _ = guard::attempt(|| drop(lock(&self.0).take()));
    }
}

/// Where the system's threads leave things for the next frame.
#[derive(Clone)]
struct Inbox(Arc<Mail>);

struct Mail {
    is_heard: AtomicBool,
    requests: Mutex<Vec<ActionRequest>>,
    wake: Box<dyn Fn() + Send + Sync>,
}

impl ActivationHandler for Inbox {
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        self.0.is_heard.store(true, Ordering::Relaxed);
        (self.0.wake)();
        None
    }
}

impl DeactivationHandler for Inbox {
    fn deactivate_accessibility(&mut self) {
        self.0.is_heard.store(false, Ordering::Relaxed);
        (self.0.wake)();
    }
}

impl ActionHandler for Inbox {
    fn do_action(&mut self, request: ActionRequest) {
        lock(&self.0.requests).push(request);
        (self.0.wake)();
    }
}

struct Bridge {
    inbox: Inbox,
    adapter: Arc<Mutex<Option<Adapter>>>,
}

impl Bridge {
    /// An adapter that has panicked is given up.
    fn with_adapter(&self, act: impl FnOnce(&mut Adapter)) {
        let mut adapter = lock(&self.adapter);
        if guard::attempt(|| adapter.as_mut().map_or((), act)).is_err() {
            self.inbox.0.is_heard.store(false, Ordering::Relaxed);
            let _ = guard::attempt(|| drop(adapter.take()));
        }
    }
}

impl Plugin for Bridge {
    fn debug_name(&self) -> &'static str {
        "screen reader"
    }

    fn input_hook(&mut self, context: &Context, input: &mut RawInput) {
        let is_heard = self.inbox.0.is_heard.load(Ordering::Relaxed);
        if is_heard {
            context.enable_accesskit()
        } else {
            context.disable_accesskit()
        }
        self.with_adapter(|adapter| adapter.begin_frame(is_heard, &input.events));
        let mut requests = lock(&self.inbox.0.requests);
        input.events.extend(requests.drain(..).map(Event::AccessKitActionRequest));
    }

    fn output_hook(&mut self, _: &Context, output: &mut FullOutput) {
        if let Some(tree) = output.platform_output.accesskit_update.take() {
            self.with_adapter(|adapter| adapter.update(tree));
        }
    }
}
