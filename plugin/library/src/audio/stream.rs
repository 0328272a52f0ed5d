//! What the reader of each format gives the decoder.

use std::io;

use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::packet::Packet;

/// A file whose header has been read.
pub struct Stream {
    pub parameters: AudioCodecParameters,
    /// What the header promises.
    pub stated_frames: Option<u64>,
    /// The same, or what the file's size allows.
    pub expected_frames: Option<u64>,
    /// Set where the decoder gives more frames than the sound has.
    pub trim: Trim,
    /// What is left out of the sound.
    pub note: Option<String>,
    pub next: Box<dyn FnMut() -> io::Result<Next> + Send>,
}

/// What an encoder adds around a sound.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Trim {
    #[default]
    None,
    /// So many frames before it, and those after the stated ones.
    Delay(u64),
    /// There is a delay, but the file does not say how long.
    Unknown,
}

pub enum Next {
    Packet(Packet),
    End,
    /// The file stops where it should not.
    Break,
    /// In Ogg, one may follow the other.
    AnotherRecording,
}
