//! The way to the host's main thread on Linux: a socket that its run loop watches.

use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, OnceLock, Weak};

use crossbeam::queue::ArrayQueue;
use parking_lot::Mutex;
use vst3::Steinberg::Linux::*;
use vst3::Steinberg::{FUnknown, IPlugFrame, kResultOk};
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::Vst3Plugin;
use super::inner::{Task, WrapperInner};
use crate::event_loop::{MainThreadExecutor, TASK_QUEUE_CAPACITY};

type Plugin<P> = Arc<WrapperInner<P>>;

pub struct RunLoop<P: Vst3Plugin> {
    waiting: ArrayQueue<Task<P>>,
    /// The ends to read and to write.
    bell: OnceLock<Option<(UnixStream, UnixStream)>>,
    has_rung: AtomicBool,
    is_watched: AtomicBool,
    /// The run loop that serves while no editor is open.
    of_context: Mutex<Option<ComPtr<IRunLoop>>>,
    watcher: Mutex<Option<(ComPtr<IRunLoop>, ComPtr<IEventHandler>)>>,
}

impl<P: Vst3Plugin> RunLoop<P> {
    pub fn new() -> Self {
        let (bell, has_rung, is_watched, of_context, watcher) = Default::default();
        let waiting = ArrayQueue::new(TASK_QUEUE_CAPACITY);
        Self { waiting, bell, has_rung, is_watched, of_context, watcher }
    }

    pub fn use_context(&self, plugin: &Plugin<P>, context: Option<ComRef<FUnknown>>) {
        *self.of_context.lock() = context.and_then(|it| it.cast());
        self.use_frame(plugin, None);
    }

    pub fn use_frame(&self, plugin: &Plugin<P>, frame: Option<ComPtr<IPlugFrame>>) {
        // Tasks that come during the change wait for the new run loop.
        let old = self.watcher.lock().take();
        if let Some((host, handler)) = old {
            // SAFETY: we hold references to both.
            unsafe { host.unregisterEventHandler(handler.as_ptr()) };
        }
        let host = frame.and_then(|it| it.cast()).or_else(|| self.of_context.lock().clone());
        let new = host.and_then(|host| self.register(plugin, host));
        self.is_watched.store(new.is_some(), SeqCst);
        *self.watcher.lock() = new;
        if !self.is_watched.load(SeqCst) {
            // This is the editor's last chance to end its gesture. A restart has to wait.
            self.drain(|task| match task {
                Task::Latency(_) => plugin.defer(task),
                _ => plugin.execute(task, true),
            });
        }
    }

    /// Gives the task back if no run loop will take it. It neither locks nor waits.
    pub fn post(&self, task: Task<P>) -> Result<(), Task<P>> {
        let (true, Some(Some((_, bell)))) = (self.is_watched.load(SeqCst), self.bell.get()) else {
            return Err(task);
        };
        self.waiting.push(task)?;
        if !self.is_watched.load(SeqCst) {
            // The run loop has gone meanwhile, and may have missed the task.
            return self.waiting.pop().map_or(Ok(()), Err);
        }
        if !self.has_rung.swap(true, SeqCst) {
            let _ = (&*bell).write(&[0]);
        }
        Ok(())
    }

    /// Main thread only.
    fn drain(&self, run: impl FnMut(Task<P>)) {
        if let Some(Some((bell, _))) = self.bell.get() {
            let _ = (&*bell).read(&mut [0; 16]);
        }
        self.has_rung.store(false, SeqCst);
        std::iter::from_fn(|| self.waiting.pop()).for_each(run);
    }

    fn register(
        &self,
        plugin: &Plugin<P>,
        host: ComPtr<IRunLoop>,
    ) -> Option<(ComPtr<IRunLoop>, ComPtr<IEventHandler>)> {
        let (bell, _) = self.bell.get_or_init(|| new_bell().ok()).as_ref()?;
        let handler = ComWrapper::new(Handler(Arc::downgrade(plugin))).to_com_ptr()?;
        // SAFETY: we hold references to both, and unregister before the socket is closed.
        let result = unsafe { host.registerEventHandler(handler.as_ptr(), bell.as_raw_fd()) };
        (result == kResultOk).then_some((host, handler))
    }
}

fn new_bell() -> std::io::Result<(UnixStream, UnixStream)> {
    let ends = UnixStream::pair()?;
    ends.0.set_nonblocking(true)?;
    ends.1.set_nonblocking(true)?;
    Ok(ends)
}

struct Handler<P: Vst3Plugin>(Weak<WrapperInner<P>>);

impl<P: Vst3Plugin> Class for Handler<P> {
    type Interfaces = (IEventHandler,);
}

impl<P: Vst3Plugin> IEventHandlerTrait for Handler<P> {
    unsafe fn onFDIsSet(&self, _: FileDescriptor) {
        if let Some(plugin) = self.0.upgrade() {
            plugin.run_loop.drain(|task| plugin.execute(task, true));
        }
    }
}
