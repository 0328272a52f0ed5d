//! A ramp of the tempo, of which a host tells only one value for each block, as VST3 hosts must.

use crate::Transport;

#[derive(Clone, Copy, Debug, Default)]
pub struct HiddenRamp {
    /// The tempo and the position of the last report.
    last: Option<(f64, f64)>,
    /// The tempo's change with each sample before that, if it was a ramp.
    step: f64,
}

impl HiddenRamp {
    /// The tempo's change with each sample of the block, whose report comes `samples` after the last.
    /// Where the positions show that it has moved evenly through two blocks, it is taken to go on.
    pub fn step(&mut self, transport: Transport, samples: usize, sample_rate: f64) -> f64 {
        let now = transport.tempo.zip(transport.position).filter(|_| transport.is_playing);
        let (last, before) =
            (std::mem::replace(&mut self.last, now), std::mem::take(&mut self.step));
        if let Some(((old_tempo, old_position), (tempo, position))) = last.zip(now) {
            let mean = (position - old_position) / samples as f64 * sample_rate * 60.0;
            if (0.25..0.75).contains(&((mean - old_tempo) / (tempo - old_tempo))) {
                self.step = (tempo - old_tempo) / samples as f64;
            }
        }
        let goes_on = transport.tempo_step == 0.0 && (0.5..2.0).contains(&(self.step / before));
        if goes_on { self.step } else { transport.tempo_step }
    }
}
