//! Windows and macOS have no `IRunLoop`: there the event loop reaches the main thread.

use vst3::Steinberg::{FUnknown, IPlugFrame};
use vst3::{ComPtr, ComRef};

use super::Vst3Plugin;
use super::inner::{Task, WrapperInner};

pub struct RunLoop<P>(std::marker::PhantomData<fn(P)>);

impl<P: Vst3Plugin> RunLoop<P> {
    pub fn new() -> Self {
        Self(Default::default())
    }

    pub fn use_context(&self, _: &WrapperInner<P>, _: Option<ComRef<FUnknown>>) {}

    pub fn use_frame(&self, _: &WrapperInner<P>, _: Option<ComPtr<IPlugFrame>>) {}

    pub fn post(&self, task: Task<P>) -> Result<(), Task<P>> {
        Err(task)
    }
}
