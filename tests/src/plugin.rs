//! The main thread's half of an instance.

use std::ffi::CStr;
use std::path::Path;
use std::sync::atomic::Ordering::AcqRel;

use anyhow::{Context, Result, bail, ensure};
use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::latency::PluginLatency;
use clack_extensions::note_name::{NoteNameBuffer, PluginNoteName};
use clack_extensions::note_ports::{NotePortInfoBuffer, PluginNotePorts};
use clack_extensions::voice_info::PluginVoiceInfo;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;

use crate::callbacks::{Host, Notifier, Shared};
use crate::{During, NoteDialects, Offer, Request, Setup};

/// An instance of a bundle's first plugin. The thread that loads it is its main thread.
pub struct Plugin {
    pub(crate) instance: PluginInstance<Host>,
    pub(crate) offer: Offer,
    pub id: String,
    pub name: String,
    pub features: Vec<String>,
}

impl Plugin {
    pub fn load(bundle: &Path) -> Result<Self> {
        Self::load_with(bundle, Offer::Everything)
    }

    pub fn load_with(bundle: &Path, offer: Offer) -> Result<Self> {
        Self::load_for(bundle, offer, &host_info()?)
    }

    /// In a host that calls itself `name`.
    pub fn load_as(bundle: &Path, name: &str) -> Result<Self> {
        Self::load_for(bundle, Offer::Everything, &HostInfo::new(name, "", "", "1")?)
    }

    fn load_for(bundle: &Path, offer: Offer, host: &HostInfo) -> Result<Self> {
        // SAFETY: a host has to trust the plugins that it is asked to load.
        let entry = unsafe { PluginEntry::load(bundle) }
            .with_context(|| format!("cannot load {}", bundle.display()))?;
        let factory = entry.get_plugin_factory().context("the bundle has no plugin factory")?;
        let descriptor = factory.plugin_descriptor(0).context("the bundle has no plugin")?;
        let id = descriptor.id().context("the plugin has no id")?;
        let owned = |string: &CStr| text(string.to_bytes());
        let shared = Shared::for_this_thread(offer);
        Ok(Self {
            instance: PluginInstance::new(|_| shared, |shared| Notifier(shared), &entry, id, host)?,
            offer,
            id: owned(id),
            name: descriptor.name().map(owned).unwrap_or_default(),
            features: descriptor.features().map(owned).collect(),
        })
    }

    /// Lets the plugin do the main-thread work that it has asked for. Call it between blocks.
    pub fn idle(&mut self) {
        if self.take_callback_request() {
            During::Idle.run(|| self.instance.call_on_main_thread_callback());
        }
    }

    /// Whether the plugin has asked for the main thread since the last call, or the last `idle`.
    pub fn take_callback_request(&mut self) -> bool {
        self.instance.access_shared_handler(Shared::take_callback_request)
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        self.instance.access_shared_handler(Shared::take_requests)
    }

    /// Whether the plugin has asked for a block since the last call.
    pub fn take_wake_request(&mut self) -> bool {
        self.instance.access_shared_handler(|host| host.wants_block.swap(false, AcqRel))
    }

    /// Whether the plugin has said since the last call that its notes have new names.
    pub fn take_note_name_notice(&mut self) -> bool {
        self.instance.access_shared_handler(|host| host.has_new_note_names.swap(false, AcqRel))
    }

    /// Each with its key. Asks until the plugin refuses.
    pub fn note_names(&mut self) -> Result<Vec<(u16, String)>> {
        let (names, handle) = (self.extension::<PluginNoteName>()?, self.handle());
        let all = Vec::from_iter((0..).map_while(|index| {
            let mut buffer = NoteNameBuffer::new();
            let named = names.get(&handle, index, &mut buffer)?;
            Some((named.key.into_specific()?, text(named.name)))
        }));
        ensure!(all.len() == names.count(&handle), "the plugin miscounts its note names");
        Ok(all)
    }

    /// What the note input understands.
    pub fn note_dialects(&mut self) -> Result<NoteDialects> {
        let (ports, mut buffer) = (self.extension::<PluginNotePorts>()?, NotePortInfoBuffer::new());
        let port = ports.get(&self.handle(), 0, true, &mut buffer).context("no note input")?;
        Ok(port.supported_dialects)
    }

    /// In samples.
    pub fn latency(&mut self) -> Result<u32> {
        Ok(self.extension::<PluginLatency>()?.get(&self.handle()))
    }

    pub fn voice_capacity(&mut self) -> Result<u32> {
        let info = self.extension::<PluginVoiceInfo>()?.get(&self.handle());
        Ok(info.context("the plugin tells nothing of its voices")?.voice_capacity)
    }

    /// Chooses the first layout that fits, and returns its `input_ports`.
    pub(crate) fn select_layout(&mut self, setup: Setup) -> Result<Vec<u32>> {
        let (channels, sidechain) = (setup.channels, setup.sidechain.unwrap_or(setup.channels));
        let layouts = self.extension::<PluginAudioPortsConfig>()?;
        for index in 0..layouts.count(&self.handle()) {
            let mut buffer = AudioPortsConfigBuffer::new();
            if let Some(layout) = layouts.get(&self.handle(), index, &mut buffer)
                && layout.main_output.is_some_and(|port| port.channel_count == channels)
            {
                layouts.select(&self.handle(), layout.id)?;
                let inputs = self.input_ports()?;
                if inputs.get(1).is_none_or(|&count| count == sidechain) {
                    return Ok(inputs);
                }
            }
        }
        bail!("the plugin has no layout with {channels} channels and {sidechain} in a sidechain")
    }

    /// The number of channels of each input port.
    pub fn input_ports(&mut self) -> Result<Vec<u32>> {
        let (ports, handle) = (self.extension::<PluginAudioPorts>()?, self.handle());
        let channels = |index: u32| {
            let mut buffer = AudioPortInfoBuffer::new();
            Ok(ports.get(&handle, index, true, &mut buffer).context("no such port")?.channel_count)
        };
        (0..ports.count(&handle, true)).map(channels).collect()
    }

    pub fn handle(&mut self) -> PluginMainThreadHandle<'_> {
        self.instance.plugin_handle()
    }

    pub fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> Result<E> {
        let extension = self.instance.plugin_shared_handle().get_extension();
        extension.with_context(|| format!("the plugin lacks {}", std::any::type_name::<E>()))
    }
}

pub(crate) fn host_info() -> Result<HostInfo> {
    Ok(HostInfo::new("Stickpoint test host", "Stickpoint", "", "1")?)
}

pub(crate) fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
