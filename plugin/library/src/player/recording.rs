//! What the engine sends, with the song's tempo and meter, as a standard MIDI file of type 0.

use anyhow::{Result, anyhow, ensure};
use midly::num::{u24, u28};
use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};
use stickpoint_engine::Output;

use crate::sequence::Meter;
use crate::tempo_map::{STANDARD_TEMPO, TempoMap};

/// A tick is 0.05 ms at 120 beats a minute.
const TICKS_A_BEAT: u16 = 9600;
const MOST_MESSAGES: usize = 1 << 22;

/// Each message with its time in seconds.
pub struct Recording(Vec<(f64, TrackEventKind<'static>)>);

impl Recording {
    pub fn new() -> Self {
        let mut recording = Self(Vec::new());
        recording.set_tempo(0.0, STANDARD_TEMPO);
        recording.set_meter(0.0, Meter::of_beats(4.0));
        recording
    }

    pub fn set_tempo(&mut self, seconds: f64, tempo: f64) {
        let microseconds = ((60e6 / tempo).round() as u32).clamp(1, u24::max_value().as_int());
        self.set(seconds, MetaMessage::Tempo(microseconds.into()));
    }

    pub fn set_meter(&mut self, seconds: f64, Meter { count, power_of_two }: Meter) {
        // A click on each quarter note, which has eight thirty-seconds.
        self.set(seconds, MetaMessage::TimeSignature(count, power_of_two, 24, 8));
    }

    pub fn send(&mut self, seconds: f64, output: Output) {
        let (channel, message) = match output {
            Output::NoteOn { channel, key, velocity } => {
                (channel, MidiMessage::NoteOn { key: key.into(), vel: velocity.into() })
            }
            Output::NoteOff { channel, key } => {
                (channel, MidiMessage::NoteOff { key: key.into(), vel: 0.into() })
            }
            Output::Controller { channel, number, value } => (
                channel,
                MidiMessage::Controller { controller: number.into(), value: value.into() },
            ),
            Output::VoiceEnded(_) => return,
        };
        self.push(seconds, TrackEventKind::Midi { channel: channel.into(), message });
    }

    pub fn has_messages(&self) -> bool {
        self.0.iter().any(|(_, kind)| matches!(kind, TrackEventKind::Midi { .. }))
    }

    /// The file of a song that ends at `seconds`.
    pub fn file(mut self, seconds: f64) -> Result<Vec<u8>> {
        ensure!(self.0.len() < MOST_MESSAGES, "it would hold more than {MOST_MESSAGES} messages");
        // Under a lookahead, the engine's messages come later than the song's.
        self.0.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.0.push((seconds, TrackEventKind::Meta(MetaMessage::EndOfTrack)));
        let timing = Timing::Metrical(TICKS_A_BEAT.into());
        let mut map = TempoMap::new(timing);
        let (mut track, mut last) = (Vec::new(), 0);
        for (seconds, kind) in self.0 {
            let tick = map.tick_at(seconds).max(last);
            if let TrackEventKind::Meta(MetaMessage::Tempo(microseconds)) = kind {
                map.change(60e6 / f64::from(microseconds.as_int()), tick, seconds);
            }
            let delta = u32::try_from(tick - last).ok().and_then(u28::try_from);
            let delta =
                delta.ok_or_else(|| anyhow!("the rest before {seconds:.0} s is too long"))?;
            track.push(TrackEvent { delta, kind });
            last = tick;
        }
        let mut bytes = Vec::new();
        Smf { header: Header::new(Format::SingleTrack, timing), tracks: vec![track] }
            .write_std(&mut bytes)?;
        Ok(bytes)
    }

    /// The song's first tempo and meter take the places of the standard ones.
    fn set(&mut self, seconds: f64, meta: MetaMessage<'static>) {
        let place = usize::from(matches!(meta, MetaMessage::TimeSignature(..)));
        match self.0.get_mut(place).filter(|_| seconds == 0.0) {
            Some((_, first)) => *first = TrackEventKind::Meta(meta),
            None => self.push(seconds, TrackEventKind::Meta(meta)),
        }
    }

    fn push(&mut self, seconds: f64, kind: TrackEventKind<'static>) {
        if self.0.len() < MOST_MESSAGES {
            self.0.push((seconds, kind));
        }
    }
}
