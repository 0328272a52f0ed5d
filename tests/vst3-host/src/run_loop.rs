//! The main thread's turn for the plugin: Linux's `IRunLoop`, or Windows's messages.

use std::sync::Mutex;

use vst3::Steinberg::Linux::{FileDescriptor, IEventHandler, IEventHandlerTrait};
use vst3::{ComPtr, ComRef};

#[derive(Default)]
pub struct RunLoop(Mutex<Vec<(ComPtr<IEventHandler>, FileDescriptor)>>);

impl RunLoop {
    pub unsafe fn register(&self, handler: *mut IEventHandler, descriptor: FileDescriptor) {
        let handler = unsafe { ComRef::from_raw(handler) }.expect("a null handler");
        self.0.lock().unwrap().push((handler.to_com_ptr(), descriptor));
    }

    pub fn unregister(&self, handler: *mut IEventHandler) {
        self.0.lock().unwrap().retain(|(known, _)| known.as_ptr() != handler);
    }

    pub fn is_empty(&self) -> bool {
        self.0.lock().unwrap().is_empty()
    }

    pub fn turn(&self) {
        let handlers = self.0.lock().unwrap().clone();
        for (handler, descriptor) in handlers.into_iter().filter(|(_, it)| is_readable(*it)) {
            unsafe { handler.onFDIsSet(descriptor) };
        }
        #[cfg(windows)]
        dispatch_messages();
    }
}

#[cfg(unix)]
fn is_readable(descriptor: FileDescriptor) -> bool {
    let mut watched = libc::pollfd { fd: descriptor, events: libc::POLLIN, revents: 0 };
    unsafe { libc::poll(&mut watched, 1, 0) };
    assert_eq!(watched.revents & libc::POLLNVAL, 0, "a closed descriptor is still registered");
    watched.revents & libc::POLLIN != 0
}

#[cfg(not(unix))]
fn is_readable(_: FileDescriptor) -> bool {
    false
}

#[cfg(windows)]
fn dispatch_messages() {
    /// Room for a `MSG`, which is only passed on.
    type Message = [u64; 8];
    const REMOVE: u32 = 1;

    #[link(name = "user32")]
    unsafe extern "system" {
        fn PeekMessageW(message: &mut Message, window: usize, min: u32, max: u32, how: u32) -> i32;
        fn DispatchMessageW(message: &Message) -> isize;
    }

    let mut message = Message::default();
    // An open editor's timer may never let the queue run dry.
    for _ in 0..64 {
        if unsafe { PeekMessageW(&mut message, 0, 0, 0, REMOVE) } != 0 {
            unsafe { DispatchMessageW(&message) };
        }
    }
}
