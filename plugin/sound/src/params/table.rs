//! Every parameter. Ids and ranges are a promise to users' projects: add rows at the end, never
//! change them.

use super::choices::*;
use super::spec::{Group, Kind, Range, Spec, Unit};
use crate::SlotId;
use crate::{MAX_VOICES, Product};

const BOTH: &[Product] = &Product::ALL;
const INSTRUMENT: &[Product] = &[Product::Instrument];
const EFFECT: &[Product] = &[Product::Effect];

const GAIN: Kind = number(0.0, 1.0, 2.0, Unit::Gain);
const MULTIPLIER: Kind = number(0.0625, 1.0, 16.0, Unit::Times);
const SEMITONES: Kind = number(-48.0, 0.0, 48.0, Unit::Semitones);
const RATIO: Kind = number(0.0, 1.0, 16.0, Unit::Times);
const CUTOFF: Kind = number(20.0, 1000.0, 20000.0, Unit::Hertz);
const SHARE: Kind = number(0.0, 0.5, 1.0, Unit::Share);
const KEY: Kind = Kind::Integer(0, 127, Unit::Key);
const SLOT: Kind = Kind::Integer(1, SlotId::ALL.len() as i32, Unit::Slot);
/// Controllers from 120 on are channel mode messages.
const CONTROLLER: Kind = Kind::Integer(0, 119, Unit::Controller);

const fn number(min: f64, middle: f64, max: f64, unit: Unit) -> Kind {
    Kind::Number(Range { min, middle, max }, unit)
}

const fn choice<C: Choice>() -> Kind {
    Kind::Choice { of: C::TYPE, ids: C::IDS, names: C::NAMES }
}

macro_rules! table {
    ($($param:ident = $id:literal, $name:literal, $group:ident, $products:expr, $kind:expr,
        $default:expr, $help:literal;)+) => {
        /// A parameter of either plugin.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Param {
            $(#[doc = $help] $param,)+
        }

        impl Param {
            pub const ALL: &[Self] = &[$(Self::$param,)+];
        }

        static SPECS: [Spec; Param::ALL.len()] = [$(Spec {
            id: $id,
            name: $name,
            group: Group::$group,
            products: $products,
            kind: $kind,
            default: $default,
            help: $help,
        },)+];
    };
}

table! {
    Amp0 = "amp0", "Amp at 0", Amp, BOTH, GAIN, 0.0,
        "The gain where the amp lane is at 0.";
    Amp1 = "amp1", "Amp at 1", Amp, BOTH, GAIN, 1.0,
        "The gain where the amp lane is at 1, and while it is off.";
    AmpAttack = "amp_attack", "Amp attack", Amp, BOTH, MULTIPLIER, 1.0,
        "Stretches the lane up to its stick point, or all of it if it has none.";
    AmpRelease = "amp_release", "Amp release", Amp, BOTH, MULTIPLIER, 1.0,
        "Stretches the lane after its stick point.";
    AmpSmoothing = "amp_smoothing", "Amp smoothing", Amp, BOTH, MULTIPLIER, 1.0,
        "Multiplies the smoothing of the lane's segments; bends stay as drawn.";
    FreqScale = "freq_scale", "Freq scale", Freq, BOTH, choice::<FreqScale>(), 0.0,
        "Whether the freq lane moves evenly in semitones, or in multiples of the frequency.";
    Freq0 = "freq0", "Freq at 0", Freq, BOTH, SEMITONES, -12.0,
        "The transposition where the freq lane is at 0.";
    Freq1 = "freq1", "Freq at 1", Freq, BOTH, SEMITONES, 12.0,
        "The transposition where the freq lane is at 1.";
    Ratio0 = "ratio0", "Ratio at 0", Freq, BOTH, RATIO, 0.0,
        "The multiple of the frequency where the freq lane is at 0.";
    Ratio1 = "ratio1", "Ratio at 1", Freq, BOTH, RATIO, 1.0,
        "The multiple of the frequency where the freq lane is at 1.";
    FreqAttack = "freq_attack", "Freq attack", Freq, BOTH, MULTIPLIER, 1.0,
        "Stretches the lane up to its stick point, or all of it if it has none.";
    FreqRelease = "freq_release", "Freq release", Freq, BOTH, MULTIPLIER, 1.0,
        "Stretches the lane after its stick point.";
    FreqSmoothing = "freq_smoothing", "Freq smoothing", Freq, BOTH, MULTIPLIER, 1.0,
        "Multiplies the smoothing of the lane's segments; bends stay as drawn.";
    PitchMode = "pitch_mode", "Pitch mode", Freq, EFFECT, choice::<PitchMode>(), 0.0,
        "Tape lets slowed audio fall behind until the next trigger; Shift keeps it in time.";
    Filter0 = "filter0", "Cutoff at 0", Filter, BOTH, CUTOFF, 100.0,
        "The cutoff where the filter lane is at 0.";
    Filter1 = "filter1", "Cutoff at 1", Filter, BOTH, CUTOFF, 20000.0,
        "The cutoff where the filter lane is at 1.";
    FilterAttack = "filter_attack", "Filter attack", Filter, BOTH, MULTIPLIER, 1.0,
        "Stretches the lane up to its stick point, or all of it if it has none.";
    FilterRelease = "filter_release", "Filter release", Filter, BOTH, MULTIPLIER, 1.0,
        "Stretches the lane after its stick point.";
    FilterSmoothing = "filter_smoothing", "Filter smoothing", Filter, BOTH, MULTIPLIER, 1.0,
        "Multiplies the smoothing of the lane's segments; bends stay as drawn.";
    FilterType = "filter_type", "Filter type", Filter, BOTH, choice::<FilterType>(), 0.0,
        "Which frequencies the filter lets through.";
    FilterResonance = "filter_resonance", "Resonance", Filter, BOTH, SHARE, 0.0,
        "How much the filter rings at its cutoff.";
    FilterTracking = "filter_tracking", "Key tracking", Filter, INSTRUMENT, SHARE, 0.0,
        "How far the cutoff follows the key, from middle C.";
    TimeUnit = "time_unit", "Time unit", Time, BOTH, choice::<TimeUnit>(), 0.0,
        "Whether the envelopes run in seconds, or in the host's beats.";
    AccelStart = "accel_start", "Start speed", Time, BOTH, MULTIPLIER, 1.0,
        "The speed of envelope time where the accelerando starts.";
    AccelEnd = "accel_end", "End speed", Time, BOTH, MULTIPLIER, 1.0,
        "The speed of envelope time where the accelerando ends, and from then on.";
    AccelLength = "accel_length", "Ramp length", Time, BOTH, number(0.01, 8.0, 256.0, Unit::Time), 4.0,
        "The accelerando's length in envelope time, or in the host's beats when it lands on the beat.";
    AccelLand = "accel_land", "Land on beat", Time, BOTH, Kind::Switch, 0.0,
        "Fits whole passes of the amp loop into the ramp, so that the last one ends on the beat.";
    AccelScope = "accel_scope", "Ramp scope", Time, BOTH, choice::<RampScope>(), 0.0,
        "Whether the accelerando starts with each trigger, or at a bar of the song.";
    AccelBar = "accel_bar", "Ramp start bar", Time, BOTH, Kind::Integer(1, 999, Unit::Bar), 1.0,
        "The bar at which the accelerando starts, in song scope.";
    Wave = "wave", "Wave", Voice, INSTRUMENT, choice::<Wave>(), Wave::Saw as u8 as f64,
        "The oscillator's waveform.";
    VoiceMode = "voice_mode", "Voice mode", Voice, INSTRUMENT, choice::<VoiceMode>(), 0.0,
        "Chords; one note, retriggered by each key; or one note that overlapping keys do not retrigger.";
    Voices = "voices", "Voices", Voice, INSTRUMENT, Kind::Integer(1, MAX_VOICES as i32, Unit::Voices), MAX_VOICES as f64,
        "How many notes may sound at once.";
    Portamento = "portamento", "Portamento", Voice, INSTRUMENT, number(0.0, 250.0, 4000.0, Unit::Milliseconds), 0.0,
        "How long the pitch takes to glide from the note before.";
    BendRange = "bend_range", "Bend range", Voice, INSTRUMENT, Kind::Integer(0, 48, Unit::Semitones), 2.0,
        "How far the pitch wheel bends, each way.";
    Mpe = "mpe", "MPE", Voice, INSTRUMENT, Kind::Switch, 0.0,
        "Channel 1's wheel and pedal act on all notes, and each other channel bends its own.";
    MpeRange = "mpe_range", "MPE bend range", Voice, INSTRUMENT, Kind::Integer(0, 96, Unit::Semitones), 48.0,
        "How far a note's own channel bends it in MPE, each way.";
    Retrigger = "retrigger", "Retrigger", Trigger, BOTH, choice::<Retrigger>(), 0.0,
        "Whether a running envelope goes on from its current value, or jumps to its first point.";
    Velocity = "velocity", "Velocity", Trigger, BOTH, SHARE, 0.0,
        "How much velocity scales the level; in the effect, the distance from the resting level.";
    Trigger = "trigger", "Trigger", Trigger, EFFECT, choice::<TriggerSource>(), 0.0,
        "What starts the envelopes: notes, the song position, the input or the sidechain.";
    TriggerChannel = "trigger_channel", "Trigger channel", Trigger, EFFECT, Kind::Integer(0, 16, Unit::Channel), 0.0,
        "The MIDI channel whose notes trigger.";
    TriggerLowKey = "trigger_low_key", "Lowest key", Trigger, EFFECT, KEY, 0.0,
        "The lowest key that triggers.";
    TriggerHighKey = "trigger_high_key", "Highest key", Trigger, EFFECT, KEY, 127.0,
        "The highest key that triggers.";
    TriggerRate = "trigger_rate", "Trigger rate", Trigger, EFFECT, choice::<NoteValue>(), NoteValue::Quarter as u8 as f64,
        "The note value at which the transport triggers.";
    TriggerFeel = "trigger_feel", "Trigger feel", Trigger, EFFECT, choice::<Feel>(), 0.0,
        "Makes that note value dotted or a triplet.";
    TriggerThreshold = "trigger_threshold", "Threshold", Trigger, EFFECT, number(-60.0, -30.0, 0.0, Unit::Decibels), -24.0,
        "The peak level at which audio triggers.";
    TriggerHysteresis = "trigger_hysteresis", "Hysteresis", Trigger, EFFECT, number(0.0, 12.0, 24.0, Unit::Decibels), 6.0,
        "How far below the threshold audio must fall to release.";
    TriggerHold = "trigger_hold", "Hold", Trigger, EFFECT, number(1.0, 100.0, 2000.0, Unit::Milliseconds), 50.0,
        "How long audio must stay that low to release.";
    AmpCc = "amp_cc", "Amp CC", Midi, BOTH, CONTROLLER, 0.0,
        "The MIDI controller as which the amp lane is sent.";
    FreqCc = "freq_cc", "Freq CC", Midi, BOTH, CONTROLLER, 0.0,
        "The MIDI controller as which the freq lane is sent.";
    FilterCc = "filter_cc", "Filter CC", Midi, BOTH, CONTROLLER, 0.0,
        "The MIDI controller as which the filter lane is sent.";
    CcChannel = "cc_channel", "CC channel", Midi, BOTH, Kind::Integer(1, 16, Unit::Channel), 1.0,
        "The MIDI channel on which lanes are sent.";
    CcRate = "cc_rate", "CC rate", Midi, BOTH, number(10.0, 200.0, 1000.0, Unit::Hertz), 200.0,
        "The most messages a second that each lane sends.";
    MidiThru = "midi_thru", "MIDI thru", Midi, BOTH, Kind::Switch, 0.0,
        "Passes incoming MIDI on to the next plugin.";
    Declick = "declick", "Declick", Output, BOTH, number(0.0, 5.0, 50.0, Unit::Milliseconds), 1.0,
        "The least time that a jump in gain takes; 0 is exact.";
    Mix = "mix", "Mix", Output, EFFECT, SHARE, 1.0,
        "The share of shaped audio in the output; the rest is the input.";
    Gain = "gain", "Gain", Output, BOTH, number(-60.0, -12.0, 24.0, Unit::Decibels), 0.0,
        "The output level.";
    Output = "output", "Output signal", Output, EFFECT, choice::<OutputSignal>(), 0.0,
        "Puts out the shaped audio, or a lane as a control signal for other gear.";
    Bypass = "bypass", "Bypass", Output, EFFECT, Kind::Switch, 0.0,
        "Fades to the untouched input.";
    EditMark = "edit_mark", "Envelope edited", Output, BOTH, Kind::Switch, 0.0,
        "Flips with each drawn edit in a host that has no other way to learn that the project has changed.";
    Speed = "speed", "Speed", Time, BOTH, MULTIPLIER, 1.0,
        "Multiplies the speed of all lanes.";
    FixedPhase = "fixed_phase", "Fixed phase", Voice, INSTRUMENT, Kind::Switch, 0.0,
        "Starts the oscillator afresh for each note, so that repeated drum hits are alike.";
    TriggerGrid = "trigger_grid", "Trigger grid", Trigger, EFFECT, choice::<TriggerGrid>(), 0.0,
        "Whether the transport's triggers count from the song's start, or from each bar line.";
    Swing = "swing", "Swing", Trigger, EFFECT, number(0.25, 0.5, 0.75, Unit::Share), 0.5,
        "Where every second trigger of the transport falls in its pair.";
    TriggerOffset = "trigger_offset", "Trigger offset", Trigger, EFFECT, number(-250.0, 0.0, 250.0, Unit::Milliseconds), 0.0,
        "Moves triggers later or, for the transport, earlier.";
    TriggerDetect = "trigger_detect", "Detect", Detector, EFFECT, choice::<TriggerDetect>(), 0.0,
        "Whether audio triggers by passing the threshold, or with the start of each hit.";
    DetectSensitivity = "detect_sensitivity", "Sensitivity", Detector, EFFECT, SHARE, 0.5,
        "How slight a hit may be and still count as an onset.";
    DetectLow = "detect_low", "Detect from", Detector, EFFECT, CUTOFF, 20.0,
        "The low end of the band that the detector hears; 20 Hz is off.";
    DetectHigh = "detect_high", "Detect up to", Detector, EFFECT, CUTOFF, 20000.0,
        "The high end of the band that the detector hears; 20 kHz is off.";
    DetectListen = "detect_listen", "Listen", Detector, EFFECT, Kind::Switch, 0.0,
        "Puts out what the detector hears.";
    Lookahead = "lookahead", "Lookahead", Detector, EFFECT, number(0.0, 10.0, 20.0, Unit::Milliseconds), 0.0,
        "Delays the audio, so that a duck is down before the hit. The host is told of the latency.";
    Slot = "slot", "Slot", Slots, BOTH, SLOT, 1.0,
        "The slot that plays.";
    MorphSlot = "morph_slot", "Morph slot", Slots, BOTH, SLOT, 2.0,
        "The slot toward which the morph leads.";
    Morph = "morph", "Morph", Slots, BOTH, SHARE, 0.0,
        "How far the envelopes have moved from the slot to the morph slot.";
    MorphVelocity = "morph_velocity", "Velocity to morph", Slots, BOTH, number(-1.0, 0.0, 1.0, Unit::Share), 0.0,
        "What a note of full velocity adds to the morph.";
    SlotKeys = "slot_keys", "Slot keys", Slots, BOTH, choice::<SlotKeys>(), 0.0,
        "Whether twelve keys choose the slot in silence, or each play their own.";
    SlotFirstKey = "slot_first_key", "First slot key", Slots, BOTH, KEY, 36.0,
        "The key of slot 1.";
    SlotChange = "slot_change", "Slot change", Slots, BOTH, choice::<SlotChange>(), 0.0,
        "Whether another slot takes over at once, or with the next trigger.";
    BandLow = "band_low", "Band from", Amp, EFFECT, CUTOFF, 20.0,
        "The low end of the band that the amp lane shapes; 20 Hz is off.";
    BandHigh = "band_high", "Band up to", Amp, EFFECT, CUTOFF, 20000.0,
        "The high end of the band that the amp lane shapes; 20 kHz is off.";
}

impl Param {
    pub fn spec(self) -> &'static Spec {
        &SPECS[self as usize]
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|param| param.spec().id == id)
    }

    /// The parameters that `product` has, in the order in which hosts list them.
    pub fn of(product: Product) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |param| param.spec().products.contains(&product))
    }
}
