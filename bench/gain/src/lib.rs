//! A stereo gain with no smoothing, no MIDI and no sidechain.

use std::sync::Arc;

use nice_plug::prelude::*;

#[derive(Params)]
struct GainParams {
    #[id = "gain"]
    gain: FloatParam,
}

struct PlainGain(Arc<GainParams>);

impl Default for PlainGain {
    fn default() -> Self {
        let gain = FloatParam::new("Gain", 0.5, FloatRange::Linear { min: 0.0, max: 2.0 });
        Self(Arc::new(GainParams { gain }))
    }
}

impl Plugin for PlainGain {
    const NAME: &'static str = "Plain gain";
    const VENDOR: &'static str = "Stickpoint";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[AudioIOLayout {
        main_input_channels: NonZeroU32::new(2),
        main_output_channels: NonZeroU32::new(2),
        ..AudioIOLayout::const_default()
    }];

    type Editor = ();
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.0.clone()
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        _: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let gain = self.0.gain.value();
        for channel in buffer.as_slice() {
            channel.iter_mut().for_each(|sample| *sample *= gain);
        }
        ProcessStatus::Normal
    }
}

impl ClapPlugin for PlainGain {
    const CLAP_ID: &'static str = "org.stickpoint.bench.gain";
    const CLAP_DESCRIPTION: Option<&'static str> = None;
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[ClapFeature::AudioEffect];
}

nice_export_clap!(PlainGain);
