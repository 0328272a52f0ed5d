//! A project's bytes, as the plugin reads and writes them.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::slice;

use clap_host::Offer;
use vst3::Steinberg::IBStream_::IStreamSeekMode_::{kIBSeekCur, kIBSeekEnd};
use vst3::Steinberg::{IBStream, IBStreamTrait, kNotImplemented, kResultFalse, kResultOk, tresult};
use vst3::{Class, ComWrapper};

pub struct Stream {
    bytes: RefCell<Cursor<Vec<u8>>>,
    offer: Offer,
}

impl Stream {
    /// Lends `bytes` to `call`, and returns its result and the bytes as it left them.
    pub fn lend(
        bytes: Vec<u8>,
        offer: Offer,
        call: impl FnOnce(*mut IBStream) -> tresult,
    ) -> (tresult, Vec<u8>) {
        let stream = ComWrapper::new(Self { bytes: RefCell::new(Cursor::new(bytes)), offer });
        (call(stream.as_com_ref().unwrap().as_ptr()), stream.bytes.take().into_inner())
    }

    fn step(&self, wanted: i32) -> usize {
        usize::try_from(wanted).unwrap_or(0).min(self.offer.stream_step())
    }
}

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, wanted: i32, count: *mut i32) -> tresult {
        let buffer = unsafe { slice::from_raw_parts_mut(buffer.cast(), self.step(wanted)) };
        unsafe { answer(count, self.bytes.borrow_mut().read(buffer).ok().map(|it| it as i32)) }
    }

    unsafe fn write(&self, buffer: *mut c_void, wanted: i32, count: *mut i32) -> tresult {
        let buffer = unsafe { slice::from_raw_parts(buffer.cast(), self.step(wanted)) };
        unsafe { answer(count, self.bytes.borrow_mut().write(buffer).ok().map(|it| it as i32)) }
    }

    unsafe fn seek(&self, offset: i64, mode: i32, position: *mut i64) -> tresult {
        if self.offer == Offer::Nothing {
            return kNotImplemented;
        }
        let target = match mode {
            mode if mode == kIBSeekCur as i32 => SeekFrom::Current(offset),
            mode if mode == kIBSeekEnd as i32 => SeekFrom::End(offset),
            _ => SeekFrom::Start(offset as u64),
        };
        unsafe { answer(position, self.bytes.borrow_mut().seek(target).ok().map(|it| it as i64)) }
    }

    unsafe fn tell(&self, position: *mut i64) -> tresult {
        unsafe { self.seek(0, kIBSeekCur as i32, position) }
    }
}

/// `place` may be null.
unsafe fn answer<T>(place: *mut T, value: Option<T>) -> tresult {
    let Some(value) = value else { return kResultFalse };
    if let Some(place) = unsafe { place.as_mut() } {
        *place = value;
    }
    kResultOk
}
