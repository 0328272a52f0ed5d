//! Which voices sound, and which one gives way.

use fearless_simd::Level;
use stickpoint_sound::MAX_VOICES;

use super::voice::{Key, Voice};
use crate::context::Context;
use crate::{Note, Output};

/// A stolen voice fades beside the note that took its place, so there are twice as many.
const CAPACITY: usize = 2 * MAX_VOICES;

/// Voices are boxed because they are large, and move between the lists.
pub struct Pool {
    /// Oldest first.
    sounding: Vec<Box<Voice>>,
    spare: Vec<Box<Voice>>,
    started: u32,
    /// The living voices by their [`Key`], so that a chord counts them once. It is cleared whenever
    /// the sounding voices are borrowed to be changed.
    living: Option<[usize; 3]>,
    /// The pitch that the last voice to end had reached, in octaves.
    ended_pitch: f32,
}

impl Pool {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        Self {
            sounding: Vec::with_capacity(CAPACITY),
            spare: (0..CAPACITY).map(|_| Box::new(Voice::new(level, sample_rate))).collect(),
            started: 0,
            living: None,
            ended_pitch: 0.0,
        }
    }

    pub fn reset(&mut self) {
        self.free(|_| true, |_| {});
        self.started = 0;
    }

    /// Those that sound, oldest first.
    pub fn voices(&self) -> &[Box<Voice>] {
        &self.sounding
    }

    pub fn voices_mut(&mut self) -> &mut [Box<Voice>] {
        self.living = None;
        &mut self.sounding
    }

    pub fn addressed(&mut self, note: Note) -> impl Iterator<Item = &mut Box<Voice>> {
        self.voices_mut()
            .iter_mut()
            .filter(move |voice| voice.note().is_some_and(|own| note.addresses(own)))
    }

    /// The index of the newest living voice that `is_wanted`.
    pub fn newest(&self, is_wanted: impl Fn(&Voice) -> bool) -> Option<usize> {
        self.sounding.iter().rposition(|voice| is_wanted(voice) && voice.is_alive())
    }

    /// The pitch that the newest voice has reached, also if it has ended since.
    pub fn latest_pitch(&self) -> f32 {
        self.sounding.last().map_or(self.ended_pitch, |voice| voice.pitch.value())
    }

    /// Makes the voice at `index` the newest.
    pub fn renew(&mut self, index: usize) -> Option<&mut Voice> {
        self.voices_mut().get_mut(index..)?.rotate_left(1);
        self.sounding.last_mut().map(Box::as_mut)
    }

    /// Preempts voices until no more than `limit` live: released ones first, then the oldest.
    pub fn limit(&mut self, limit: usize, context: &Context) {
        if self.sounding.len() <= limit {
            return;
        }
        let living = self.living.get_or_insert_with(|| count_living(&self.sounding));
        let mut excess = living.iter().sum::<usize>().saturating_sub(limit);
        for key in [Key::Up, Key::Sustained, Key::Down] {
            let count = excess.min(living[key as usize]);
            let candidates =
                self.sounding.iter_mut().filter(|voice| voice.is_alive() && voice.key == key);
            candidates.take(count).for_each(|voice| voice.preempt(context));
            living[key as usize] -= count;
            excess -= count;
        }
    }

    /// A voice for a key that goes down. If none is spare, the quietest fading one goes on as that note.
    pub fn take(&mut self, emit: &mut dyn FnMut(Output)) -> Option<&mut Voice> {
        if let Some(living) = &mut self.living {
            living[Key::Down as usize] += 1;
        }
        if let Some(mut voice) = self.spare.pop() {
            self.started = self.started.wrapping_add(1);
            voice.wake(self.started);
            self.sounding.push(voice);
            return self.sounding.last_mut().map(Box::as_mut);
        }
        let fading = self.sounding.iter().enumerate().filter(|(_, voice)| !voice.is_alive());
        let (index, _) =
            fading.min_by(|(_, a), (_, b)| a.loudness().abs().total_cmp(&b.loudness().abs()))?;
        let voice = self.renew(index)?;
        voice.note().inspect(|&note| emit(Output::VoiceEnded(note)));
        voice.stop();
        Some(voice)
    }

    /// Gives the voice at `index` its hit, and returns the samples until its next.
    pub fn hit(&mut self, index: usize, late: f64, context: &Context) -> usize {
        // The last spare voice is kept for a key.
        let is_spare = self.sounding[index].needs_spare() && self.spare.len() > 1;
        let mut old = self.spare.pop_if(|_| is_spare);
        let samples = self.sounding[index].hit(late, old.as_deref_mut(), context);
        self.sounding.extend(old);
        samples
    }

    /// Frees each voice that `has_ended`, and gives its note to `ended`.
    pub fn free(
        &mut self,
        mut has_ended: impl FnMut(&mut Voice) -> bool,
        mut ended: impl FnMut(Note),
    ) {
        self.living = None;
        for mut voice in self.sounding.extract_if(.., |voice| has_ended(voice)) {
            voice.note().inspect(|&note| ended(note));
            self.ended_pitch = voice.pitch.value();
            voice.stop();
            self.spare.push(voice);
        }
    }
}

fn count_living(voices: &[Box<Voice>]) -> [usize; 3] {
    let mut counts = [0; 3];
    for voice in voices.iter().filter(|voice| voice.is_alive()) {
        counts[voice.key as usize] += 1;
    }
    counts
}
