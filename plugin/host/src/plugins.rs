//! How the two plugins present themselves. Their ids are a promise to users' projects.

use std::sync::{Arc, mpsc};

use nice_plug::prelude::*;
use stickpoint_sound::{Group, MAX_VOICES, Param, Product};

use super::params::HostParams;
use super::processor::Processor;
use super::{midi_out, state, window};

/// Stickpoint.
pub type InstrumentPlugin = Stickpoint<false>;
/// Stickpoint FX.
pub type EffectPlugin = Stickpoint<true>;

/// The framework asks a plugin's type, not its value, what it is.
pub struct Stickpoint<const IS_EFFECT: bool>(Processor);

/// Work that the framework passes to the plugin outside a block.
pub enum Task {
    /// Works out the longest tail at this sample rate.
    RenewTail(f32),
    /// The framework keeps the plugin to itself, and our part of CLAP needs its parameters.
    SendParams(mpsc::Sender<Arc<HostParams>>),
}

/// The first page of a controller's knobs.
const PLAY_PAGE: &[Param] = {
    use Param::*;
    &[Macro1, Macro2, Macro3, Macro4, Morph, Mix, Speed]
};

const MONO: NonZeroU32 = new_nonzero_u32(1);
const STEREO: NonZeroU32 = new_nonzero_u32(2);

const fn layout(
    name: &'static str,
    input: Option<NonZeroU32>,
    output: NonZeroU32,
    sidechain: &'static [NonZeroU32],
) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: input,
        main_output_channels: Some(output),
        aux_input_ports: sidechain,
        aux_output_ports: &[],
        names: PortNames {
            layout: Some(name),
            aux_inputs: &["Sidechain"],
            ..PortNames::const_default()
        },
    }
}

const INSTRUMENT_LAYOUTS: &[AudioIOLayout] =
    &[layout("Stereo", None, STEREO, &[]), layout("Mono", None, MONO, &[])];

// A CLAP project stores a layout by its place here.
const EFFECT_LAYOUTS: &[AudioIOLayout] = &[
    layout("Stereo", Some(STEREO), STEREO, &[STEREO]),
    layout("Mono", Some(MONO), MONO, &[MONO]),
    layout("Stereo with mono sidechain", Some(STEREO), STEREO, &[MONO]),
    layout("Mono with stereo sidechain", Some(MONO), MONO, &[STEREO]),
];

impl<const IS_EFFECT: bool> Stickpoint<IS_EFFECT> {
    pub(crate) const PRODUCT: Product =
        if IS_EFFECT { Product::Effect } else { Product::Instrument };
}

impl<const IS_EFFECT: bool> Default for Stickpoint<IS_EFFECT> {
    fn default() -> Self {
        #[cfg(all(windows, target_env = "gnu"))]
        super::pin::keep_loaded();
        Self(Processor::new(Self::PRODUCT))
    }
}

impl<const IS_EFFECT: bool> Plugin for Stickpoint<IS_EFFECT> {
    const NAME: &'static str = Self::PRODUCT.name();
    const VENDOR: &'static str = "Stickpoint";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] =
        if IS_EFFECT { EFFECT_LAYOUTS } else { INSTRUMENT_LAYOUTS };
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const MIDI_OUTPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    const INPUT_EVENT_CAPACITY: usize = midi_out::EVENT_CAPACITY;

    type Editor = window::Window;
    type SysExMessage = ();
    type BackgroundTask = Task;

    fn task_executor(&mut self) -> TaskExecutor<Self> {
        let params = Arc::clone(&self.0.params);
        Box::new(move |task| match task {
            Task::RenewTail(sample_rate) => _ = params.tail_at(sample_rate),
            Task::SendParams(sender) => _ = sender.send(Arc::clone(&params)),
        })
    }

    fn params(&self) -> Arc<dyn Params> {
        self.0.params.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Self::Editor> {
        window::create(Arc::clone(&self.0.params), self.0.params.repaint.clone())
    }

    fn filter_state(state: &mut PluginState) {
        state::complete(state, Self::PRODUCT);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        let latency = self.0.activate(config, context.plugin_api());
        context.set_latency_samples(latency);
        if !IS_EFFECT {
            context.set_current_voice_capacity(MAX_VOICES as u32);
        }
        true
    }

    fn deactivate(&mut self) {
        self.0.params.clap.set_may_sleep(false);
    }

    fn reset(&mut self) {
        self.0.reset_or_wake();
    }

    fn stop_processing(&mut self) {
        self.0.sleep();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        self.0.process(buffer, aux, context)
    }
}

impl<const IS_EFFECT: bool> ClapPlugin for Stickpoint<IS_EFFECT> {
    const CLAP_ID: &'static str =
        if IS_EFFECT { "org.stickpoint.fx" } else { "org.stickpoint.instrument" };
    const CLAP_DESCRIPTION: Option<&'static str> = Some(if IS_EFFECT {
        "Drawn envelopes on the gain, pitch and cutoff of any audio"
    } else {
        "A synthesizer whose level, pitch and cutoff follow drawn envelopes"
    });
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = {
        use ClapFeature::*;
        if IS_EFFECT {
            &[AudioEffect, Tremolo, Filter, PitchShifter, Stereo, Mono]
        } else {
            &[Instrument, Synthesizer, Stereo, Mono]
        }
    };
    const CLAP_POLY_MODULATION_CONFIG: Option<PolyModulationConfig> = if IS_EFFECT {
        None
    } else {
        Some(PolyModulationConfig {
            max_voice_capacity: MAX_VOICES as u32,
            supports_overlapping_voices: true,
        })
    };

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        let members = |group: Group| {
            let is_member = |param: &Param| {
                param.spec().group == group && !matches!(param, Param::Bypass | Param::EditMark)
            };
            (group.name(), Vec::from_iter(Param::of(Self::PRODUCT).filter(is_member)))
        };
        let pages = [("Play", PLAY_PAGE.to_vec())].into_iter().chain(Group::all().map(members));
        for (name, params) in pages.filter(|(_, params)| !params.is_empty()) {
            let controls = params.iter().filter_map(|&param| self.0.params.control(param));
            // The framework splits a page of more than eight.
            context.add_section(name, |section| {
                section.add_page(name, |page| controls.for_each(|control| control.add_to(page)));
            });
        }
    }
}

impl<const IS_EFFECT: bool> Vst3Plugin for Stickpoint<IS_EFFECT> {
    const VST3_CLASS_ID: [u8; 16] =
        if IS_EFFECT { *b"StickpointEffect" } else { *b"StickpointSynth1" };
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] = {
        use Vst3SubCategory::*;
        if IS_EFFECT { &[Fx, Modulation] } else { &[Instrument, Synth] }
    };
}
