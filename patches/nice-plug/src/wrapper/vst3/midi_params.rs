//! The values of the hidden parameters that stand for MIDI controllers.

use crossbeam::atomic::AtomicCell;

use super::util::{VST3_MIDI_CCS, VST3_MIDI_NUM_PARAMS, VST3_MIDI_PARAMS_START};

/// What the controller has been given. The processor gets MIDI with its blocks.
pub struct MidiParams(Vec<AtomicCell<f32>>);

impl Default for MidiParams {
    fn default() -> Self {
        Self((0..VST3_MIDI_NUM_PARAMS).map(|index| at_rest(index).into()).collect())
    }
}

impl MidiParams {
    pub fn get(&self, id: u32) -> Option<&AtomicCell<f32>> {
        self.0.get(id.checked_sub(VST3_MIDI_PARAMS_START)? as usize)
    }
}

/// The default of the hidden parameter at `index`: where General MIDI has that controller begin.
pub fn at_rest(index: u32) -> f32 {
    match index % VST3_MIDI_CCS {
        // Volume.
        7 => 100.0 / 127.0,
        // Balance, pan and the sound controllers.
        8 | 10 | 71..=78 => 64.0 / 127.0,
        // Expression is full, and no registered or other parameter is selected.
        11 | 98..=101 => 1.0,
        // Pitch bend.
        129 => 0.5,
        _ => 0.0,
    }
}
