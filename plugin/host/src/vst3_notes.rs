//! Mends note events on their way from and to the framework's VST3 side.

use nice_plug::midi::{NoteEvent, VoiceID};

/// VST3 keeps the ids from -10000 to this one for notes that a plugin makes.
const HIGHEST_OWN_ID: i32 = -1000;

/// The framework reads brightness as expression, and expression as brightness.
pub fn incoming(event: NoteEvent<()>) -> NoteEvent<()> {
    match event {
        NoteEvent::PolyBrightness { timing, voice_id, channel, key, brightness: expression } => {
            NoteEvent::PolyExpression { timing, voice_id, channel, key, expression }
        }
        NoteEvent::PolyExpression { timing, voice_id, channel, key, expression: brightness } => {
            NoteEvent::PolyBrightness { timing, voice_id, channel, key, brightness }
        }
        _ => event,
    }
}

/// Gives a note without an id one that cannot be the host's. The framework forgets a negative id
/// on a note but not on its expressions, so those get ours too.
pub fn outgoing(mut event: NoteEvent<()>) -> NoteEvent<()> {
    use NoteEvent::*;
    if let NoteOn { voice_id, channel, key, .. }
    | NoteOff { voice_id, channel, key, .. }
    | PolyPressure { voice_id, channel, key, .. }
    | PolyVolume { voice_id, channel, key, .. }
    | PolyPan { voice_id, channel, key, .. }
    | PolyTuning { voice_id, channel, key, .. }
    | PolyVibrato { voice_id, channel, key, .. }
    | PolyExpression { voice_id, channel, key, .. }
    | PolyBrightness { voice_id, channel, key, .. } = &mut event
        && voice_id.id().is_none_or(|id| id < 0)
    {
        let [channel, key] = [channel.number(), key.number()].map(|it| i32::from(it.unwrap_or(0)));
        *voice_id = VoiceID::ID(HIGHEST_OWN_ID - 128 * channel - key);
    }
    event
}
