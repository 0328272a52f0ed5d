//! The options of the parameters that are choices.
//!
//! Projects store the ids, and automation stores the position, so neither may ever change.

/// An enum that a parameter chooses from.
pub trait Choice: Copy + PartialEq + Send + Sync + 'static {
    const TYPE: ChoiceType;
    const ALL: &'static [Self];
    const IDS: &'static [&'static str];
    const NAMES: &'static [&'static str];

    fn index(self) -> usize;

    /// The option at `index`, or the first if there is none.
    fn at(index: usize) -> Self {
        *Self::ALL.get(index).unwrap_or(&Self::ALL[0])
    }
}

/// Work that needs a choice as a Rust type.
pub trait ChoiceVisitor {
    type Output;

    fn visit<C: Choice>(self) -> Self::Output;
}

macro_rules! choices {
    ($($(#[$doc:meta])* $choice:ident { $($option:ident = $id:literal $name:literal,)+ })+) => {
        /// Which of the enums a parameter chooses from.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum ChoiceType {
            $($choice,)+
        }

        impl ChoiceType {
            pub fn visit<V: ChoiceVisitor>(self, visitor: V) -> V::Output {
                match self {
                    $(Self::$choice => visitor.visit::<$choice>(),)+
                }
            }
        }
    $(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $choice {
            $($option,)+
        }

        impl Choice for $choice {
            const TYPE: ChoiceType = ChoiceType::$choice;
            const ALL: &'static [Self] = &[$(Self::$option,)+];
            const IDS: &'static [&'static str] = &[$($id,)+];
            const NAMES: &'static [&'static str] = &[$($name,)+];

            fn index(self) -> usize {
                self as usize
            }
        }
    )+};
}

choices! {
    /// Whether the freq lane is linear in pitch or, as in the MusicKit, in hertz.
    FreqScale {
        Semitones = "semitones" "Semitones",
        Ratio = "ratio" "Ratio",
    }
    /// Whether slowed audio falls behind, as on a tape, or is spliced to stay in time.
    PitchMode {
        Tape = "tape" "Tape",
        Shift = "shift" "Shift",
    }
    FilterType {
        Lowpass = "lowpass" "Low-pass",
        Bandpass = "bandpass" "Band-pass",
        Highpass = "highpass" "High-pass",
    }
    TimeUnit {
        Seconds = "seconds" "Seconds",
        Beats = "beats" "Beats",
    }
    /// Whether the accelerando starts with each trigger, or at a bar of the song.
    RampScope {
        Note = "note" "Note",
        Song = "song" "Song",
    }
    Retrigger {
        Continue = "continue" "Continue",
        Restart = "restart" "Restart",
    }
    Wave {
        Sine = "sine" "Sine",
        Triangle = "triangle" "Triangle",
        Saw = "saw" "Saw",
        Square = "square" "Square",
        Noise = "noise" "Noise",
    }
    VoiceMode {
        Poly = "poly" "Poly",
        Mono = "mono" "Mono",
        Legato = "legato" "Legato",
    }
    TriggerSource {
        Midi = "midi" "MIDI",
        Transport = "transport" "Transport",
        Audio = "audio" "Audio",
        Sidechain = "sidechain" "Sidechain",
    }
    /// Each is half of the one before.
    NoteValue {
        Sixteen = "16/1" "16/1",
        Eight = "8/1" "8/1",
        Four = "4/1" "4/1",
        Two = "2/1" "2/1",
        Whole = "1/1" "1/1",
        Half = "1/2" "1/2",
        Quarter = "1/4" "1/4",
        Eighth = "1/8" "1/8",
        Sixteenth = "1/16" "1/16",
        ThirtySecond = "1/32" "1/32",
        SixtyFourth = "1/64" "1/64",
    }
    Feel {
        Straight = "straight" "Straight",
        Dotted = "dotted" "Dotted",
        Triplet = "triplet" "Triplet",
    }
    /// Whether audio triggers by passing a level, or with the start of each hit.
    TriggerDetect {
        Level = "level" "Level",
        Onset = "onset" "Onset",
    }
    /// Where the transport's note values count from.
    TriggerGrid {
        Song = "song" "Song",
        Bar = "bar" "Bar",
    }
    /// What the twelve keys from `slot_first_key` do.
    SlotKeys {
        Off = "off" "Off",
        Select = "select" "Select",
        Play = "play" "Play",
    }
    /// When another slot takes over.
    SlotChange {
        Now = "now" "At once",
        Trigger = "trigger" "Next trigger",
    }
    /// The note value whose pairs the swing bends.
    SwingSteps {
        Off = "off" "Off",
        Eighth = "1/8" "1/8",
        Sixteenth = "1/16" "1/16",
    }
    /// What the further passes of the amp loop play.
    Repeat {
        Off = "off" "Off",
        Forward = "forward" "Forward",
        Reverse = "reverse" "Reverse",
    }
    /// The bars of the phrase on whose end a triggered ramp lands.
    RampEnd {
        Length = "length" "Length",
        One = "1/1" "1/1",
        Two = "2/1" "2/1",
        Four = "4/1" "4/1",
        Eight = "8/1" "8/1",
        Sixteen = "16/1" "16/1",
    }
    /// The grid on which a key starts.
    Launch {
        Off = "off" "Off",
        Sixteenth = "1/16" "1/16",
        Eighth = "1/8" "1/8",
        Quarter = "1/4" "1/4",
        Half = "1/2" "1/2",
        Bar = "1/1" "1/1",
    }
    /// The note value at which a held key is struck again.
    RollRate {
        Off = "off" "Off",
        Whole = "1/1" "1/1",
        Half = "1/2" "1/2",
        Quarter = "1/4" "1/4",
        Eighth = "1/8" "1/8",
        Sixteenth = "1/16" "1/16",
    }
    /// What the effect puts out: the shaped audio, or a lane as a control signal.
    OutputSignal {
        Audio = "audio" "Audio",
        Amp = "amp" "Amp lane",
        Freq = "freq" "Freq lane",
        Filter = "filter" "Filter lane",
    }
}

impl RampEnd {
    pub fn bars(self) -> Option<f64> {
        Some(f64::from(1 << self.index().checked_sub(1)?))
    }
}

impl Launch {
    /// The beats from one line to the next. A bar line is always one, so those of a bar are endless.
    pub fn beats(self) -> Option<f64> {
        match self {
            Self::Off => None,
            Self::Bar => Some(f64::MAX),
            _ => Some(f64::from(1 << self.index()) / 8.0),
        }
    }
}

impl RollRate {
    pub fn beats(self) -> Option<f64> {
        (self != Self::Off).then(|| 8.0 / f64::from(1 << self.index()))
    }
}

impl NoteValue {
    /// The length in quarter notes, which hosts call beats.
    pub fn beats(self, feel: Feel) -> f64 {
        let straight = 64.0 / f64::from(1 << self.index());
        match feel {
            Feel::Straight => straight,
            Feel::Dotted => straight * 1.5,
            Feel::Triplet => straight * 2.0 / 3.0,
        }
    }
}
