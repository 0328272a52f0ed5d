//! The plugin's editor, inside a window of the host.

use std::mem::ManuallyDrop;
use std::ptr;
use std::sync::Arc;

use anyhow::{Context, Result};
use clap_host::During;
use vst3::ComPtr;
use vst3::Steinberg::Vst::{IEditController, IEditControllerTrait, ViewType};
use vst3::Steinberg::{
    IPlugFrame, IPlugView, IPlugViewTrait, ViewRect, kPlatformTypeHWND,
    kPlatformTypeX11EmbedWindowID, tresult,
};

use crate::check;
use crate::site::Site;

/// Dropping it only releases it, whether or not it is attached.
pub struct View {
    view: ManuallyDrop<ComPtr<IPlugView>>,
    frame: ComPtr<IPlugFrame>,
}

impl View {
    pub(crate) fn new(controller: &ComPtr<IEditController>, site: &Arc<Site>) -> Result<Self> {
        let view = unsafe { ComPtr::from_raw(controller.createView(ViewType::kEditor)) };
        let view = ManuallyDrop::new(view.context("there is no editor")?);
        Ok(Self { view, frame: site.frame().unwrap() })
    }

    /// `parent` is an X11 window or an `HWND`.
    pub fn attach(&self, parent: u32) -> Result<()> {
        let kind = if cfg!(windows) { kPlatformTypeHWND } else { kPlatformTypeX11EmbedWindowID };
        call("setFrame", || unsafe { self.view.setFrame(self.frame.as_ptr()) })?;
        call("attached", || unsafe { self.view.attached(parent as usize as _, kind) })
    }

    pub fn remove(&self) -> Result<()> {
        let removed = call("removed", || unsafe { self.view.removed() });
        call("setFrame", || unsafe { self.view.setFrame(ptr::null_mut()) }).and(removed)
    }

    pub fn size(&self) -> Result<(u32, u32)> {
        let mut area = area((0, 0));
        check("getSize", unsafe { self.view.getSize(&mut area) })?;
        Ok(((area.right - area.left) as u32, (area.bottom - area.top) as u32))
    }

    pub fn resize(&self, size: (u32, u32)) -> Result<()> {
        let mut area = area(size);
        unsafe { self.view.checkSizeConstraint(&mut area) };
        call("onSize", || unsafe { self.view.onSize(&mut area) })
    }
}

impl Drop for View {
    fn drop(&mut self) {
        During::View.run(|| unsafe { ManuallyDrop::drop(&mut self.view) });
    }
}

fn call(name: &str, to_view: impl FnOnce() -> tresult) -> Result<()> {
    check(name, During::View.run(to_view))
}

fn area((width, height): (u32, u32)) -> ViewRect {
    ViewRect { left: 0, top: 0, right: width as i32, bottom: height as i32 }
}
