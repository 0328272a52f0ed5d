//! Parameters as a host lists, shows and sets them.

use std::ffi::CString;

use anyhow::{Context, Result};
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_host::prelude::ClapId;

use crate::plugin::text;
use crate::{Event, Events, ParamInfoFlags, Plugin};

/// The number under which hosts store a parameter's automation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParamId(pub(crate) ClapId);

impl ParamId {
    /// The framework's hash of a stored id such as `"amp1"`.
    pub fn of(id: &str) -> Self {
        let hash =
            id.bytes().fold(0_u32, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
        Self::from_number(hash)
    }

    /// Both formats keep the highest bit for themselves.
    pub fn from_number(number: u32) -> Self {
        Self(ClapId::new(number & (u32::MAX >> 1)))
    }

    pub fn number(self) -> u32 {
        self.0.get()
    }
}

/// On the host's scale, a parameter runs from 0 to `max`: 1, or its number of steps.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub id: ParamId,
    pub name: String,
    pub group: String,
    pub flags: ParamInfoFlags,
    pub max: f64,
    pub default: f64,
}

impl Plugin {
    pub fn parameters(&mut self) -> Result<Vec<Parameter>> {
        let (params, handle) = (self.extension::<PluginParams>()?, self.handle());
        let describe = |index: u32| {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&handle, index, &mut buffer).context("no such parameter")?;
            Ok(Parameter {
                id: ParamId(info.id),
                name: text(info.name),
                group: text(info.module),
                flags: info.flags,
                max: info.max_value,
                default: info.default_value,
            })
        };
        (0..params.count(&handle)).map(describe).collect()
    }

    pub fn value(&mut self, id: ParamId) -> Result<f64> {
        let params = self.extension::<PluginParams>()?;
        params.get_value(&self.handle(), id.0).context("no such parameter")
    }

    pub fn format(&mut self, id: ParamId, value: f64) -> Result<String> {
        let params = self.extension::<PluginParams>()?;
        Ok(text(params.value_to_text(&self.handle(), id.0, value, &mut [0; 256])?))
    }

    pub fn parse(&mut self, id: ParamId, typed: &str) -> Result<f64> {
        let params = self.extension::<PluginParams>()?;
        params
            .text_to_value(&self.handle(), id.0, &CString::new(typed)?)
            .with_context(|| format!("the plugin does not accept {typed:?}"))
    }

    /// The event that sets a parameter to what a person would type, such as `"-6 dB"`.
    pub fn set(&mut self, id: &str, typed: &str) -> Result<Event> {
        let id = ParamId::of(id);
        Ok(Event::Value(id, self.parse(id, typed)?))
    }

    /// Passes events without audio. Only while inactive.
    pub fn flush_inactive(&mut self, events: &[Event]) -> Result<()> {
        let params = self.extension::<PluginParams>()?;
        let (events, mut sent) =
            (Events::from_iter(events.iter().map(|&it| (0, it))), Events::default());
        let mut plugin = self.instance.inactive_plugin_handle().context("the plugin is active")?;
        params.flush(&mut plugin, &events.0.as_input(), &mut sent.0.as_output());
        Ok(())
    }

    /// Each page's name and parameters.
    pub fn remote_controls(&mut self) -> Result<Vec<(String, Vec<ParamId>)>> {
        let (controls, handle) = (self.extension::<PluginRemoteControls>()?, self.handle());
        let describe = |index: u32| {
            let mut buffer = RemoteControlsPageBuffer::new();
            let page = controls.get(&handle, index, &mut buffer).context("no such page")?;
            Ok((text(page.page_name), page.param_ids.into_iter().flatten().map(ParamId).collect()))
        };
        (0..controls.count(&handle)).map(describe).collect()
    }
}
