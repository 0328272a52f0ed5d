//! A sound's ramp, or its cues, as a MIDI file.

use anyhow::{Result, ensure};
use stickpoint_engine::{Event, Note, Tempo, plot};
use stickpoint_sound::{Param, Product, TriggerSource};

use crate::sequence::{Message, Meter, Sequence};
use crate::{Player, Preset};

/// It is fine enough for the file's ticks.
const SAMPLE_RATE: u32 = 48_000;
/// So that the editor, which waits for its files when it closes, never waits long.
const LONGEST_SECONDS: f64 = 3600.0;

/// A sound that plays from the song's start to the end of its ramp, under one held key, or to the
/// [end of its cues](Preset::end_of_cues).
#[derive(Clone, Debug, PartialEq)]
pub struct Roll {
    pub product: Product,
    pub preset: Preset,
    pub tempo: Tempo,
    pub key: u8,
}

impl Roll {
    /// When the ramp starts, and when it and all cues have ended.
    pub fn seconds(&self) -> [f64; 2] {
        let Preset { document, settings, .. } = &self.preset;
        let ramp = match self.preset.builds_in_cues(self.product) {
            true => 0.0..0.0,
            false => {
                plot(self.product, document, settings, settings.slot(Param::Slot), self.tempo, 1)
                    .ramp
            }
        };
        let end = self.preset.end_of_cues(self.product).map_or(ramp.end, |end| end.max(ramp.end));
        [ramp.start, end].map(|beats| beats * 60.0 / f64::from(self.tempo.bpm))
    }

    pub fn file(&self) -> Result<Vec<u8>> {
        let ([start, end], needs_key) = (self.seconds(), !self.preset.builds_in_cues(self.product));
        let last = if needs_key { "ramp" } else { "last cue" };
        ensure!(end <= LONGEST_SECONDS, "its {last} ends more than an hour into the song");
        let mut preset = self.preset.clone();
        // There is no audio here to trigger it.
        if preset.settings.choice::<TriggerSource>(Param::Trigger) != TriggerSource::Transport {
            preset.settings.set(Param::Trigger, Param::Trigger.spec().default);
        }
        for param in [
            Param::TriggerChannel,
            Param::TriggerLowKey,
            Param::TriggerHighKey,
            Param::Bypass,
            Param::Gate,
        ] {
            preset.settings.set(param, param.spec().default);
        }
        // The key holds the chosen slot, even if it is another slot's.
        let chosen = preset.settings.slot(Param::Slot);
        if preset.settings.slot_of_key(self.key).is_some_and(|slot| slot != chosen) {
            preset.settings.set(Param::SlotKeys, Param::SlotKeys.spec().default);
        }
        let time = [
            (0.0, Message::Tempo(self.tempo.bpm.into())),
            (0.0, Message::Meter(Meter::of_beats(self.tempo.beats_per_bar.into()))),
        ];
        let key = Message::Event(Event::NoteOn { note: Note::midi(0, self.key), velocity: 1.0 });
        let sequence =
            Sequence::new(time.into_iter().chain(needs_key.then_some((start, key))), end);
        let mut player = Player::recording_midi(self.product, &preset, sequence, SAMPLE_RATE);
        let frames = player.frame_at(end) + player.latency();
        while player.frame() < frames {
            let len = player.prepare(frames);
            player.render(&mut [&mut [0.0; Player::BLOCK][..len]], &[]);
        }
        player.into_midi_file()
    }
}
