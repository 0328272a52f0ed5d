//! The guard around the audio thread. A context that panics stands in for a fault in the engine.

use nice_plug::context::process::SendEventError;
use nice_plug::midi::{Channel, Key, VoiceID};

use super::*;
use crate::InstrumentPlugin;

const BLOCK: usize = 256;
const RATE: f32 = 48_000.0;

struct Context {
    transport: Transport,
    event: Option<NoteEvent<()>>,
    /// Whether it panics when asked for another event.
    is_faulty: bool,
}

impl ProcessContext<InstrumentPlugin> for Context {
    fn next_event(&mut self) -> Option<NoteEvent<()>> {
        self.event.take().or_else(|| self.is_faulty.then(|| panic!("a fault in the block")))
    }

    fn transport(&self) -> &Transport {
        &self.transport
    }

    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }

    fn try_send_event(&mut self, _: NoteEvent<()>) -> Result<(), (NoteEvent<()>, SendEventError)> {
        Ok(())
    }

    fn execute_background(&self, _: Task) {}
    fn execute_gui(&self, _: Task) {}
    fn set_latency_samples(&self, _: u32) {}
    fn request_restart(&self) {}
    fn set_current_voice_capacity(&self, _: u32) {}
}

/// A block with a note in its middle, into a buffer that holds something else.
fn play(processor: &mut Processor, is_faulty: bool) -> (Vec<f32>, ProcessStatus) {
    let (voice_id, channel, key) = (VoiceID::Wildcard, Channel::Number(0), Key::Number(69));
    let event = Some(NoteEvent::NoteOn { timing: 128, voice_id, channel, key, velocity: 1.0 });
    let mut samples = vec![9.0; BLOCK];
    let mut buffer = Buffer::default();
    // SAFETY: the slice has the length that is stated, and outlives the buffer.
    unsafe { buffer.set_slices(BLOCK, |channels| channels.push(&mut samples)) };
    let mut aux = AuxiliaryBuffers { inputs: &mut [], outputs: &mut [] };
    let mut context = Context { transport: Transport::new(RATE), event, is_faulty };
    let status = processor.process(&mut buffer, &mut aux, &mut context);
    (samples, status)
}

#[test]
fn a_panic_costs_one_silent_block_and_the_next_is_as_after_a_reset() {
    let mut processor = Processor::new(Product::Instrument);
    let config = BufferConfig {
        sample_rate: RATE,
        min_buffer_size: None,
        max_buffer_size: BLOCK as u32,
        process_mode: ProcessMode::Realtime,
    };
    processor.activate(&config, PluginApi::Clap);
    let first = play(&mut processor, false);
    assert!(first.0.iter().any(|sample| sample.abs() > 1e-3));
    assert_eq!(play(&mut processor, true), (vec![0.0; BLOCK], ProcessStatus::KeepAlive));
    assert_eq!(play(&mut processor, false), first);
}
