//! How the two plugins present themselves. Their ids are a promise to users' projects.

use std::sync::Arc;

use nice_plug::prelude::*;
use stickpoint_sound::{Group, MAX_VOICES, Param, Product};

use super::processor::Processor;
use super::{midi_out, state, window};

/// Stickpoint.
pub type InstrumentPlugin = Stickpoint<false>;
/// Stickpoint FX.
pub type EffectPlugin = Stickpoint<true>;

/// The framework asks a plugin's type, not its value, what it is.
pub struct Stickpoint<const IS_EFFECT: bool>(Processor);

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
    const PRODUCT: Product = if IS_EFFECT { Product::Effect } else { Product::Instrument };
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
    type BackgroundTask = ();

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
        let params = &self.0.params;
        for group in Group::all() {
            let members: Vec<Param> = Param::of(Self::PRODUCT)
                .filter(|param| param.spec().group == group)
                .filter(|param| !matches!(param, Param::Bypass | Param::EditMark))
                .collect();
            if !members.is_empty() {
                // The framework splits a page of more than eight.
                context.add_section(group.name(), |section| {
                    section.add_page(group.name(), |page| {
                        members
                            .iter()
                            .filter_map(|&param| params.control(param))
                            .for_each(|control| control.add_to(page));
                    });
                });
            }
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
