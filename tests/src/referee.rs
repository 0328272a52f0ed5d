//! Holds a plugin to the formats' rules on when, and from which thread, it may call its host.

use std::cell::Cell;
use std::sync::Mutex;
use std::thread::{self, ThreadId};

/// Which call a thread is making to a plugin. A real host may hold a lock during any but `Idle`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum During {
    /// The main thread's turn for the plugin, or for the system's messages.
    Idle,
    /// VST3's `initialize` and `terminate`.
    Lifetime,
    /// CLAP's `activate`.
    Activation,
    /// CLAP's loading of a state or a preset.
    Loading,
    /// A call to a VST3 view.
    View,
    /// A call as CLAP's audio thread, a role that any thread may take.
    Audio,
    /// A call from which neither format expects a call back.
    AnotherCall,
}

thread_local! {
    static CURRENT: Cell<During> = const { Cell::new(During::AnotherCall) };
}

impl During {
    pub fn current() -> Self {
        CURRENT.get()
    }

    pub fn run<T>(self, call: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(self);
        let result = call();
        CURRENT.set(outer);
        result
    }
}

/// Notes one instance's faults. It cannot panic at once, since the plugin's call is under way.
pub struct Referee {
    main_thread: ThreadId,
    faults: Mutex<Vec<String>>,
}

impl Referee {
    pub fn for_this_thread() -> Self {
        Self { main_thread: thread::current().id(), faults: Mutex::default() }
    }

    pub fn is_main_thread(&self) -> bool {
        thread::current().id() == self.main_thread && During::current() != During::Audio
    }

    /// `call` belongs to the main thread, and there to the `allowed` calls of the host.
    pub fn expect_main_thread(&self, call: &str, allowed: &[During]) {
        self.expect(call, self.is_main_thread(), "on another thread than the main one");
        if self.is_main_thread() && !allowed.contains(&During::current()) {
            self.expect(call, false, &format!("inside {:?}", During::current()));
        }
    }

    pub fn expect(&self, call: &str, is_right: bool, otherwise: &str) {
        if !is_right {
            self.faults.lock().unwrap().push(format!("{call} {otherwise}"));
        }
    }

    /// Fails the test if there has been a fault. Each host does this when an instance ends.
    pub fn judge(&self) {
        let faults = self.faults.lock().unwrap().join(", and ");
        match thread::panicking() {
            _ if faults.is_empty() => {}
            true => eprintln!("The plugin also called {faults}."),
            false => panic!("the plugin called {faults}"),
        }
    }
}
