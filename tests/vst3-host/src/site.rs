//! What a plugin may ask of the host.

use std::ffi::c_void;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex};

use clap_host::{During, Event, Offer, ParamId, Referee, Request};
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

use crate::display::Display;
use crate::run_loop::RunLoop;

/// An editor answers to the calls to its view, as by ending a gesture when it is removed.
const FROM_EDITOR: &[During] = &[During::Idle, During::View];
const TO_RUN_LOOP: &[During] = &[During::Idle, During::View, During::Lifetime];

/// The host's side of one instance.
pub struct Site {
    pub offer: Offer,
    pub run_loop: RunLoop,
    pub requests: Mutex<Vec<Request>>,
    /// Values that the controller has, and that the processor gets with its next block.
    pub echoes: Mutex<Vec<Event>>,
    pub display: Display,
    pub referee: Referee,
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
        let (run_loop, requests, echoes, display) = Default::default();
        Arc::new(Self {
            offer,
            run_loop,
            requests,
            echoes,
            display,
            referee: Referee::for_this_thread(),
        })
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
    fn note(&self, call: &str, allowed: &[During], request: Option<Request>) -> tresult {
        self.referee.expect_main_thread(call, allowed);
        self.requests.lock().unwrap().extend(request);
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
        self.0.note(
            "beginEdit",
            FROM_EDITOR,
            Some(Request::Edit(Event::GestureBegin(ParamId::from_number(id)))),
        )
    }

    unsafe fn performEdit(&self, id: u32, value: f64) -> tresult {
        let event = Event::Value(ParamId::from_number(id), value);
        self.0.echoes.lock().unwrap().push(event);
        self.0.note("performEdit", FROM_EDITOR, Some(Request::Edit(event)))
    }

    unsafe fn endEdit(&self, id: u32) -> tresult {
        self.0.note(
            "endEdit",
            FROM_EDITOR,
            Some(Request::Edit(Event::GestureEnd(ParamId::from_number(id)))),
        )
    }

    unsafe fn restartComponent(&self, flags: i32) -> tresult {
        // On Linux, a host without a run loop gives the plugin no way to its main thread.
        let has_no_way = cfg!(target_os = "linux") && self.0.offer != Offer::Everything;
        if !has_no_way || self.0.referee.is_main_thread() {
            self.0.referee.expect_main_thread("restartComponent", &[During::Idle]);
        }
        let request = (flags & kLatencyChanged != 0).then_some(Request::Restart);
        self.0.requests.lock().unwrap().extend(request);
        kResultOk
    }
}

impl<I> IComponentHandler2Trait for Facet<I> {
    unsafe fn setDirty(&self, is_dirty: TBool) -> tresult {
        self.0.note("setDirty", FROM_EDITOR, (is_dirty != 0).then_some(Request::Dirty))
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
        self.0.note("resizeView", FROM_EDITOR, None);
        During::View.run(|| unsafe { ComRef::from_raw(view).expect("a null view").onSize(size) })
    }
}

impl<I> IRunLoopTrait for Facet<I> {
    unsafe fn registerEventHandler(&self, it: *mut IEventHandler, fd: FileDescriptor) -> tresult {
        unsafe { self.0.run_loop.register(it, fd) };
        self.0.note("registerEventHandler", TO_RUN_LOOP, None)
    }

    unsafe fn unregisterEventHandler(&self, handler: *mut IEventHandler) -> tresult {
        self.0.run_loop.unregister(handler);
        self.0.note("unregisterEventHandler", TO_RUN_LOOP, None)
    }

    unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: TimerInterval) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        kNotImplemented
    }
}
