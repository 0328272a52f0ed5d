//! The plugin's editor, inside a window of the host.

use anyhow::{Context, Result};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};

use crate::Plugin;

impl Plugin {
    /// Embeds and shows the editor. Close it before the `parent` window is destroyed.
    pub fn open_editor(&mut self, parent: u32) -> Result<()> {
        self.embed_editor(parent)?;
        self.show_editor()
    }

    pub fn embed_editor(&mut self, parent: u32) -> Result<()> {
        self.embed_editor_scaled(parent, None)
    }

    /// With the screen's pixels for each point, if the host tells them.
    pub fn embed_editor_scaled(&mut self, parent: u32, scale: Option<f64>) -> Result<()> {
        self.create_editor(scale)?;
        self.set_editor_parent(parent)
    }

    pub fn create_editor(&mut self, scale: Option<f64>) -> Result<()> {
        let (gui, handle) = (self.extension::<PluginGui>()?, self.handle());
        let api_type = if cfg!(windows) { GuiApiType::WIN32 } else { GuiApiType::X11 };
        gui.create(&handle, GuiConfiguration { api_type, is_floating: false })?;
        scale.map(|scale| gui.set_scale(&handle, scale)).transpose()?;
        Ok(())
    }

    pub fn set_editor_parent(&mut self, parent: u32) -> Result<()> {
        let (gui, handle) = (self.extension::<PluginGui>()?, self.handle());
        #[cfg(windows)]
        // SAFETY: an `HWND` is a number that the system checks, not a pointer.
        let parent = unsafe { Window::from_win32_hwnd(parent as usize as _) };
        #[cfg(not(windows))]
        let parent = Window::from_x11_handle(parent.into());
        // SAFETY: either kind of window is a number that the system checks, not a pointer.
        unsafe { gui.set_parent(&handle, parent) }?;
        Ok(())
    }

    pub fn show_editor(&mut self) -> Result<()> {
        Ok(self.extension::<PluginGui>()?.show(&self.handle())?)
    }

    pub fn close_editor(&mut self) -> Result<()> {
        self.extension::<PluginGui>()?.destroy(&self.handle());
        Ok(())
    }

    /// Width and height in pixels.
    pub fn editor_size(&mut self) -> Result<(u32, u32)> {
        let size = self.extension::<PluginGui>()?.get_size(&self.handle());
        size.map(|size| (size.width, size.height)).context("the editor has no size")
    }

    pub fn resize_editor(&mut self, (width, height): (u32, u32)) -> Result<()> {
        Ok(self.extension::<PluginGui>()?.set_size(&self.handle(), GuiSize { width, height })?)
    }
}
