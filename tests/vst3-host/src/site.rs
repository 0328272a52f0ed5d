//! What a plugin may ask of the host.

use std::ffi::c_void;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};

use clap_host::{Event, Offer, ParamId, Request};
use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::RestartFlags_::kLatencyChanged;
use vst3::Steinberg::Vst::{
    IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IComponentHandlerTrait,
    IHostApplication, IHostApplicationTrait, String128,
};
use vst3::Steinberg::{
    FIDString, IPlugFrame, IPlugFrameTrait, IPlugView, IPlugViewTrait, TBool, TUID, ViewRect,
    kNotImplemented, kResultOk, tresult,
};
use vst3::com_scrape_types::InterfaceList;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use crate::run_loop::RunLoop;

/// The host's side of one instance.
pub struct Site {
    pub offer: Offer,
    pub run_loop: RunLoop,
    pub requests: Mutex<Vec<Request>>,
    /// Values that the controller has, and that the processor gets with its next block.
    pub echoes: Mutex<Vec<Event>>,
    main_thread: ThreadId,
}

/// The site as an object with only the interfaces `I`.
struct Facet<I>(Arc<Site>, PhantomData<fn() -> I>);

impl<I: InterfaceList> Class for Facet<I> {
    type Interfaces = I;
}

macro_rules! facet {
    ($site:expr, $($interface:ty),+) => {
        ComWrapper::new(Facet::<($($interface,)+)>(Arc::clone($site), PhantomData)).to_com_ptr()
    };
}

impl Site {
    pub fn for_this_thread(offer: Offer) -> Arc<Self> {
        let (run_loop, requests, echoes) = Default::default();
        Arc::new(Self { offer, run_loop, requests, echoes, main_thread: thread::current().id() })
    }

    pub fn context(self: &Arc<Self>) -> Option<ComPtr<IHostApplication>> {
        match self.offer {
            Offer::Everything => facet!(self, IHostApplication, IRunLoop),
            Offer::Basics => facet!(self, IHostApplication),
            Offer::Nothing => None,
        }
    }

    pub fn handler(self: &Arc<Self>) -> Option<ComPtr<IComponentHandler>> {
        match self.offer {
            Offer::Everything => facet!(self, IComponentHandler, IComponentHandler2),
            Offer::Basics => facet!(self, IComponentHandler),
            Offer::Nothing => None,
        }
    }

    pub fn frame(self: &Arc<Self>) -> Option<ComPtr<IPlugFrame>> {
        match self.offer {
            Offer::Everything | Offer::Basics => facet!(self, IPlugFrame, IRunLoop),
            Offer::Nothing => facet!(self, IPlugFrame),
        }
    }

    /// All of the host's interfaces belong to the main thread.
    fn note(&self, call: &'static str, request: Option<Request>) -> tresult {
        let is_wrong = thread::current().id() != self.main_thread;
        let fault = is_wrong.then_some(Request::OnWrongThread(call));
        self.requests.lock().unwrap().extend(fault.into_iter().chain(request));
        kResultOk
    }
}

impl<I> IHostApplicationTrait for Facet<I> {
    unsafe fn getName(&self, _: *mut String128) -> tresult {
        kNotImplemented
    }

    unsafe fn createInstance(&self, _: *mut TUID, _: *mut TUID, _: *mut *mut c_void) -> tresult {
        kNotImplemented
    }
}

impl<I> IComponentHandlerTrait for Facet<I> {
    unsafe fn beginEdit(&self, id: u32) -> tresult {
        self.0.note("beginEdit", Some(Request::Edit(Event::GestureBegin(ParamId::from_number(id)))))
    }

    unsafe fn performEdit(&self, id: u32, value: f64) -> tresult {
        let event = Event::Value(ParamId::from_number(id), value);
        self.0.echoes.lock().unwrap().push(event);
        self.0.note("performEdit", Some(Request::Edit(event)))
    }

    unsafe fn endEdit(&self, id: u32) -> tresult {
        self.0.note("endEdit", Some(Request::Edit(Event::GestureEnd(ParamId::from_number(id)))))
    }

    unsafe fn restartComponent(&self, flags: i32) -> tresult {
        self.0.note("restartComponent", (flags & kLatencyChanged != 0).then_some(Request::Restart))
    }
}

impl<I> IComponentHandler2Trait for Facet<I> {
    unsafe fn setDirty(&self, is_dirty: TBool) -> tresult {
        self.0.note("setDirty", (is_dirty != 0).then_some(Request::Dirty))
    }

    unsafe fn requestOpenEditor(&self, _: FIDString) -> tresult {
        kNotImplemented
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        kNotImplemented
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        kNotImplemented
    }
}

impl<I> IPlugFrameTrait for Facet<I> {
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        self.0.note("resizeView", None);
        unsafe { ComRef::from_raw(view).expect("a null view").onSize(size) }
    }
}

impl<I> IRunLoopTrait for Facet<I> {
    unsafe fn registerEventHandler(&self, it: *mut IEventHandler, fd: FileDescriptor) -> tresult {
        unsafe { self.0.run_loop.register(it, fd) };
        self.0.note("registerEventHandler", None)
    }

    unsafe fn unregisterEventHandler(&self, handler: *mut IEventHandler) -> tresult {
        self.0.run_loop.unregister(handler);
        self.0.note("unregisterEventHandler", None)
    }

    unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: TimerInterval) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        kNotImplemented
    }
}
