//! The framework's events, transport and status in the engine's terms, and back.

use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};
use nice_plug::prelude::ProcessStatus;
use stickpoint_engine::{Event, Note, Output, Status, Transport};
use stickpoint_sound::Param;

#[cfg(not(patched))]
use super::unpatched::Ramping;

pub fn to_engine(event: NoteEvent<()>) -> Event {
    let note = |id: VoiceID, channel: Channel, key: Key| Note {
        channel: channel.number(),
        key: key.number(),
        id: id.id(),
    };
    match event {
        NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } => {
            Event::NoteOn { note: note(voice_id, channel, key), velocity }
        }
        NoteEvent::NoteOff { voice_id, channel, key, .. } => {
            Event::NoteOff { note: note(voice_id, channel, key) }
        }
        NoteEvent::Choke { voice_id, channel, key, .. } => {
            Event::Choke { note: note(voice_id, channel, key) }
        }
        NoteEvent::PolyTuning { voice_id, channel, key, tuning, .. } => {
            Event::Tuning { note: note(voice_id, channel, key), semitones: tuning }
        }
        NoteEvent::PolyPressure { voice_id, channel, key, pressure, .. } => {
            Event::Pressure { note: note(voice_id, channel, key), amount: pressure }
        }
        NoteEvent::MidiChannelPressure { channel, pressure, .. } => {
            Event::Pressure { note: Note::channel(channel), amount: pressure }
        }
        NoteEvent::PolyVolume { voice_id, channel, key, gain, .. } => {
            Event::Volume { note: note(voice_id, channel, key), gain }
        }
        NoteEvent::PolyPan { voice_id, channel, key, pan, .. } => {
            Event::Pan { note: note(voice_id, channel, key), pan }
        }
        NoteEvent::PolyModulation {
            voice_id: id,
            poly_modulation_id,
            normalized_offset: offset,
            ..
        } => {
            let param = Param::ALL.get(poly_modulation_id as usize);
            param.map_or(Event::Other, |&param| Event::Modulation { id, param, offset })
        }
        NoteEvent::MidiPitchBend { channel, value, .. } if value.is_finite() => {
            Event::pitch_wheel(channel, (value.clamp(0.0, 1.0) * 16383.0).round() as u16)
        }
        NoteEvent::MidiCC { channel, cc: number, value, .. } => {
            Event::Controller { channel, number, value }
        }
        _ => Event::Other,
    }
}

pub fn from_engine(sample: usize, output: Output) -> NoteEvent<()> {
    let timing = sample as u32;
    match output {
        Output::VoiceEnded(note) => NoteEvent::VoiceTerminated {
            timing,
            voice_id: note.id.map_or(VoiceID::Wildcard, VoiceID::ID),
            channel: note.channel.map_or(Channel::Wildcard, Channel::Number),
            key: note.key.map_or(Key::Wildcard, Key::Number),
        },
        Output::NoteOn { channel, key, velocity } => NoteEvent::NoteOn {
            timing,
            voice_id: VoiceID::Wildcard,
            channel: Channel::Number(channel),
            key: Key::Number(key),
            velocity: f32::from(velocity) / 127.0,
        },
        Output::NoteOff { channel, key } => NoteEvent::NoteOff {
            timing,
            voice_id: VoiceID::Wildcard,
            channel: Channel::Number(channel),
            key: Key::Number(key),
            velocity: 0.0,
        },
        Output::Controller { channel, number: cc, value } => {
            NoteEvent::MidiCC { timing, channel, cc, value: f32::from(value) / 127.0 }
        }
    }
}

pub fn transport(host: &nice_plug::prelude::Transport) -> Transport {
    let meter = host.time_sig_numerator.zip(host.time_sig_denominator);
    Transport {
        is_playing: host.playing,
        tempo: host.tempo,
        position: host.pos_beats(),
        beats_per_bar: meter.map(|(count, unit)| 4.0 * f64::from(count) / f64::from(unit)),
        loop_range: host.loop_range_beats,
        tempo_step: host.tempo_step(),
        // The fields, since their getters invent what the host has not given.
        bar_start: host.bar_start_pos_beats,
        bar_number: host.bar_number,
    }
}

pub fn status(status: Status) -> ProcessStatus {
    match status {
        Status::Idle => ProcessStatus::Normal,
        Status::Tail(samples) => ProcessStatus::Tail(samples),
        Status::Active => ProcessStatus::KeepAlive,
    }
}
