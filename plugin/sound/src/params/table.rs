//! Every parameter. Ids, names, ranges and order are a promise to users' projects and scripts: add
//! rows at the end and in a new group, and never change them.

use super::choices::*;
use super::spec::{Group, Kind, Page, Range, Role, Spec, Unit};
use crate::product::{BOTH, EFFECT, INSTRUMENT};
use crate::{Lane, MAX_VOICES, Product, SlotId};

const GAIN: Kind = number(0.0, 1.0, 2.0, Unit::Gain);
const MULTIPLIER: Kind = number(0.0625, 1.0, 16.0, Unit::Times);
const SEMITONES: Kind = number(-48.0, 0.0, 48.0, Unit::Semitones);
const RATIO: Kind = number(0.0, 1.0, 16.0, Unit::Times);
const CUTOFF: Kind = number(20.0, 1000.0, 20000.0, Unit::Hertz);
const SHARE: Kind = number(0.0, 0.5, 1.0, Unit::Share);
const BIPOLAR: Kind = number(-1.0, 0.0, 1.0, Unit::Share);
const MACRO: Kind = number(-1.0, 0.0, 1.0, Unit::Number);
const INDEX: Kind = number(0.0, 4.0, 16.0, Unit::Number);
const PAN: Kind = number(-1.0, 0.0, 1.0, Unit::Pan);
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

/// A row has the id, the name and group in hosts, the label and page in the editor, the plugins, the
/// values, the default, the roles and the help.
macro_rules! table {
    ($($param:ident = $id:literal, $name:literal in $group:ident $(($lane:ident))?,
        $label:literal on $page:ident, $products:expr, $kind:expr, $default:expr,
        [$($role:ident),*], $help:literal;)+) => {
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
            group: Group::$group $((Lane::$lane))?,
            label: $label,
            page: Page::$page,
            products: $products,
            kind: $kind,
            default: $default,
            roles: &[$(Role::$role),*],
            help: $help,
        },)+];
    };
}

table! {
    Amp0 = "amp0", "Amp bottom" in Lane(Amp), "Bottom" on Lane,
        BOTH, GAIN, 0.0, [Ownable, PerVoice],
        "The gain at the bottom of the amp lane.";
    Amp1 = "amp1", "Amp top" in Lane(Amp), "Top" on Lane,
        BOTH, GAIN, 1.0, [Ownable, PerVoice],
        "The gain at the top of the amp lane, and while it is off.";
    AmpAttack = "amp_attack", "Amp attack" in Lane(Amp), "Amp attack" on Time,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane up to its stick point, or all of it if it has none.";
    AmpRelease = "amp_release", "Amp release" in Lane(Amp), "Amp release" on Time,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane after its stick point.";
    AmpSmoothing = "amp_smoothing", "Amp smoothing" in Lane(Amp), "Smoothing" on Lane,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice],
        "Multiplies the smoothing of the lane's segments; bends stay as drawn.";
    FreqScale = "freq_scale", "Freq scale" in Lane(Freq), "Scale" on Lane,
        BOTH, choice::<FreqScale>(), 0.0, [Ownable],
        "Whether the freq lane moves evenly in semitones, or in multiples of the frequency.";
    Freq0 = "freq0", "Freq bottom" in Lane(Freq), "Bottom" on Lane,
        BOTH, SEMITONES, -12.0, [Ownable, PerVoice],
        "The transposition at the bottom of the freq lane.";
    Freq1 = "freq1", "Freq top" in Lane(Freq), "Top" on Lane,
        BOTH, SEMITONES, 12.0, [Ownable, PerVoice],
        "The transposition at the top of the freq lane.";
    Ratio0 = "ratio0", "Ratio bottom" in Lane(Freq), "Bottom" on Lane,
        BOTH, RATIO, 0.0, [Ownable, PerVoice],
        "The multiple of the frequency at the bottom of the freq lane.";
    Ratio1 = "ratio1", "Ratio top" in Lane(Freq), "Top" on Lane,
        BOTH, RATIO, 1.0, [Ownable, PerVoice],
        "The multiple of the frequency at the top of the freq lane.";
    FreqAttack = "freq_attack", "Freq attack" in Lane(Freq), "Freq attack" on Time,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane up to its stick point, or all of it if it has none.";
    FreqRelease = "freq_release", "Freq release" in Lane(Freq), "Freq release" on Time,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane after its stick point.";
    FreqSmoothing = "freq_smoothing", "Freq smoothing" in Lane(Freq), "Smoothing" on Lane,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice],
        "Multiplies the smoothing of the lane's segments; bends stay as drawn.";
    PitchMode = "pitch_mode", "Pitch mode" in Lane(Freq), "Mode" on Lane,
        EFFECT, choice::<PitchMode>(), 0.0, [Ownable],
        "Tape lets slowed audio fall behind until the next trigger; Shift keeps it in time.";
    Filter0 = "filter0", "Filter bottom" in Lane(Filter), "Bottom" on Lane,
        BOTH, CUTOFF, 100.0, [Ownable, PerVoice],
        "The cutoff at the bottom of the filter lane.";
    Filter1 = "filter1", "Filter top" in Lane(Filter), "Top" on Lane,
        BOTH, CUTOFF, 20000.0, [Ownable, PerVoice],
        "The cutoff at the top of the filter lane.";
    FilterAttack = "filter_attack", "Filter attack" in Lane(Filter), "Filter attack" on Time,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane up to its stick point, or all of it if it has none.";
    FilterRelease = "filter_release", "Filter release" in Lane(Filter), "Filter release" on Time,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane after its stick point.";
    FilterSmoothing = "filter_smoothing", "Filter smoothing" in Lane(Filter), "Smoothing" on Lane,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice],
        "Multiplies the smoothing of the lane's segments; bends stay as drawn.";
    FilterType = "filter_type", "Filter type" in Lane(Filter), "Type" on Lane,
        BOTH, choice::<FilterType>(), 0.0, [Ownable],
        "Which frequencies the filter lets through.";
    FilterResonance = "filter_resonance", "Resonance" in Lane(Filter), "Resonance" on Lane,
        BOTH, SHARE, 0.0, [Ownable],
        "How much the filter rings at its cutoff.";
    FilterTracking = "filter_tracking", "Filter tracking" in Lane(Filter), "Filter tracking" on Source,
        INSTRUMENT, SHARE, 0.0, [Ownable],
        "How far the cutoff follows the key, from middle C.";
    TimeUnit = "time_unit", "Time unit" in Time, "Unit" on Time,
        BOTH, choice::<TimeUnit>(), 0.0, [Ownable],
        "Whether the envelopes run in seconds, or in the host's beats.";
    AccelStart = "accel_start", "Ramp from" in Time, "From" on Accelerando,
        BOTH, MULTIPLIER, 1.0, [Ownable, Notable, Undrawn],
        "The speed of envelope time where the accelerando starts.";
    AccelEnd = "accel_end", "Ramp to" in Time, "To" on Accelerando,
        BOTH, MULTIPLIER, 1.0, [Ownable, Notable, Undrawn],
        "The speed of envelope time where the accelerando ends, and from then on.";
    AccelLength = "accel_length", "Ramp length" in Time, "Length" on Accelerando,
        BOTH, number(0.01, 8.0, 256.0, Unit::Time), 4.0, [Ownable],
        "The accelerando's length in envelope time, or in the host's beats when it lands or goes in steps, or in bars.";
    AccelLand = "accel_land", "Land on beat" in Time, "Land on beat" on Accelerando,
        BOTH, Kind::Switch, 0.0, [Ownable, Notable, Undrawn],
        "Fits whole passes of the loop into the ramp, so that the last one ends on the beat.";
    AccelScope = "accel_scope", "Ramp scope" in Time, "Scope" on Accelerando,
        BOTH, choice::<RampScope>(), 0.0, [],
        "Whether the accelerando starts with each trigger, or at a bar of the song.";
    AccelBar = "accel_bar", "Ramp start bar" in Time, "Bar" on Accelerando,
        BOTH, Kind::Integer(1, 999, Unit::Bar), 1.0, [],
        "The bar at which the accelerando starts, in song scope.";
    Wave = "wave", "Wave" in Voice, "Wave" on Source,
        INSTRUMENT, choice::<Wave>(), Wave::Saw as u8 as f64, [Ownable],
        "The oscillator's waveform.";
    VoiceMode = "voice_mode", "Voice mode" in Voice, "Mode" on Source,
        INSTRUMENT, choice::<VoiceMode>(), 0.0, [],
        "Chords; one note, retriggered by each key; or one note that overlapping keys do not retrigger.";
    Voices = "voices", "Voices" in Voice, "Voices" on Source,
        INSTRUMENT, Kind::Integer(1, MAX_VOICES as i32, Unit::Voices), MAX_VOICES as f64, [],
        "How many notes may sound at once.";
    Portamento = "portamento", "Glide" in Voice, "Glide" on Source,
        INSTRUMENT, number(0.0, 250.0, 4000.0, Unit::Milliseconds), 0.0, [Notable, Undrawn],
        "How long the pitch takes to glide from the note before.";
    BendRange = "bend_range", "Bend range" in Voice, "Bend range" on Midi,
        INSTRUMENT, Kind::Integer(0, 48, Unit::Semitones), 2.0, [Setup],
        "How far the pitch wheel bends, each way.";
    Mpe = "mpe", "MPE" in Voice, "MPE" on Midi,
        INSTRUMENT, Kind::Switch, 0.0, [Setup, Notable],
        "Channel 1's wheel and pedal act on all notes, and each other channel bends its own.";
    MpeRange = "mpe_range", "MPE range" in Voice, "MPE range" on Midi,
        INSTRUMENT, Kind::Integer(0, 96, Unit::Semitones), 48.0, [Setup],
        "How far a note's own channel bends it in MPE, each way.";
    Retrigger = "retrigger", "Retrigger" in Trigger, "Retrigger" on Time,
        BOTH, choice::<Retrigger>(), 0.0, [Ownable],
        "Whether a running envelope goes on from its current value, or jumps to its first point.";
    Velocity = "velocity", "Velocity" in Trigger, "Velocity" on Source,
        BOTH, SHARE, 0.0, [Ownable, Undrawn],
        "How much velocity scales the level; in the effect, the distance from the resting level.";
    Trigger = "trigger", "Trigger source" in Trigger, "Source" on Source,
        EFFECT, choice::<TriggerSource>(), 0.0, [],
        "What starts the envelopes: notes, the song position, the input or the sidechain.";
    TriggerChannel = "trigger_channel", "Trigger channel" in Trigger, "Channel" on Source,
        EFFECT, Kind::Integer(0, 16, Unit::Channel), 0.0, [Setup],
        "The MIDI channel whose notes trigger.";
    TriggerLowKey = "trigger_low_key", "Lowest key" in Trigger, "Lowest key" on Source,
        EFFECT, KEY, 0.0, [Setup],
        "The lowest key that triggers.";
    TriggerHighKey = "trigger_high_key", "Highest key" in Trigger, "Highest key" on Source,
        EFFECT, KEY, 127.0, [Setup],
        "The highest key that triggers.";
    TriggerRate = "trigger_rate", "Trigger every" in Trigger, "Trigger" on Source,
        EFFECT, choice::<NoteValue>(), NoteValue::Quarter as u8 as f64, [],
        "The note value at which the transport triggers.";
    TriggerFeel = "trigger_feel", "Trigger feel" in Trigger, "Feel" on Source,
        EFFECT, choice::<Feel>(), 0.0, [],
        "Makes that note value dotted or a triplet.";
    TriggerThreshold = "trigger_threshold", "Threshold" in Trigger, "Threshold" on Source,
        EFFECT, number(-60.0, -30.0, 0.0, Unit::Decibels), -24.0, [],
        "The peak level at which audio triggers.";
    TriggerHysteresis = "trigger_hysteresis", "Hysteresis" in Trigger, "Hysteresis" on Time,
        EFFECT, number(0.0, 12.0, 24.0, Unit::Decibels), 6.0, [],
        "How far below the threshold audio must fall to release.";
    TriggerHold = "trigger_hold", "Hold" in Trigger, "Hold" on Time,
        EFFECT, number(1.0, 100.0, 2000.0, Unit::Milliseconds), 50.0, [],
        "How long audio must stay that low to release.";
    AmpCc = "amp_cc", "Amp CC" in Midi, "Amp CC" on Midi,
        BOTH, CONTROLLER, 0.0, [Setup, Notable],
        "The MIDI controller as which the amp lane is sent.";
    FreqCc = "freq_cc", "Freq CC" in Midi, "Freq CC" on Midi,
        BOTH, CONTROLLER, 0.0, [Setup, Notable],
        "The MIDI controller as which the freq lane is sent.";
    FilterCc = "filter_cc", "Filter CC" in Midi, "Filter CC" on Midi,
        BOTH, CONTROLLER, 0.0, [Setup, Notable],
        "The MIDI controller as which the filter lane is sent.";
    CcChannel = "cc_channel", "Send channel" in Midi, "Send channel" on Midi,
        BOTH, Kind::Integer(1, 16, Unit::Channel), 1.0, [Setup],
        "The MIDI channel on which lanes and notes are sent.";
    CcRate = "cc_rate", "CC rate" in Midi, "CC rate" on Midi,
        BOTH, number(10.0, 200.0, 1000.0, Unit::Hertz), 200.0, [Setup],
        "The most messages a second that each lane sends.";
    MidiThru = "midi_thru", "MIDI thru" in Midi, "Thru" on Midi,
        BOTH, Kind::Switch, 0.0, [Setup],
        "Passes incoming MIDI on to the next plugin.";
    Declick = "declick", "Declick" in Output, "Declick" on Lane,
        BOTH, number(0.0, 5.0, 50.0, Unit::Milliseconds), 1.0, [],
        "The time that a jump takes in any lane but the freq lane; 0 is exact.";
    Mix = "mix", "Mix" in Output, "Mix" on Output,
        EFFECT, SHARE, 1.0, [Ownable],
        "The share of shaped audio in the output; the rest is the input.";
    Gain = "gain", "Gain" in Output, "Gain" on Output,
        BOTH, number(-60.0, -12.0, 24.0, Unit::Decibels), 0.0, [Ownable, Undrawn],
        "The output level.";
    Output = "output", "Output signal" in Output, "Output signal" on Midi,
        EFFECT, choice::<OutputSignal>(), 0.0, [Notable],
        "Puts out the shaped audio, or a lane as a control signal for other gear.";
    Bypass = "bypass", "Bypass" in Output, "Bypass" on Output,
        EFFECT, Kind::Switch, 0.0, [Live],
        "Fades to the untouched input.";
    EditMark = "edit_mark", "Envelope edited" in Output, "Edited" on Output,
        BOTH, Kind::Switch, 0.0, [Live, Undrawn],
        "Flips with each drawn edit in a host that has no other way to learn that the project has changed.";
    Speed = "speed", "Speed" in Time, "Speed" on Time,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Multiplies the speed of all lanes.";
    FixedPhase = "fixed_phase", "Fixed phase" in Voice, "Fixed phase" on Source,
        INSTRUMENT, Kind::Switch, 0.0, [Ownable],
        "Starts the oscillator afresh for each note, so that repeated drum hits are alike.";
    TriggerGrid = "trigger_grid", "Count from" in Trigger, "Count from" on Source,
        EFFECT, choice::<TriggerGrid>(), 0.0, [],
        "Whether the transport's triggers count from the song's start, or from each bar line.";
    Swing = "swing", "Swing" in Trigger, "Swing" on Source,
        EFFECT, number(0.25, 0.5, 0.75, Unit::Share), 0.5, [Ownable],
        "Where every second step, or every second trigger of the transport, falls in its pair.";
    TriggerOffset = "trigger_offset", "Trigger offset" in Trigger, "Offset" on Time,
        EFFECT, number(-250.0, 0.0, 250.0, Unit::Milliseconds), 0.0, [Notable],
        "Moves triggers later or, for the transport, earlier.";
    TriggerDetect = "trigger_detect", "Detect" in Detector, "Detect" on Source,
        EFFECT, choice::<TriggerDetect>(), 0.0, [],
        "Whether audio triggers by passing the threshold, or with the start of each hit.";
    DetectSensitivity = "detect_sensitivity", "Sensitivity" in Detector, "Sensitivity" on Source,
        EFFECT, SHARE, 0.5, [],
        "How slight a hit may be and still count as an onset.";
    DetectLow = "detect_low", "Hear from" in Detector, "Hear from" on Source,
        EFFECT, CUTOFF, 20.0, [],
        "The low end of the band that the detector hears; 20 Hz is off.";
    DetectHigh = "detect_high", "Hear up to" in Detector, "Up to" on Source,
        EFFECT, CUTOFF, 20000.0, [],
        "The high end of the band that the detector hears; 20 kHz is off.";
    DetectListen = "detect_listen", "Listen" in Detector, "Listen" on Source,
        EFFECT, Kind::Switch, 0.0, [Live, Notable],
        "Puts out what the detector hears.";
    Lookahead = "lookahead", "Lookahead" in Detector, "Lookahead" on Time,
        EFFECT, number(0.0, 10.0, 20.0, Unit::Milliseconds), 0.0, [Notable],
        "Delays the audio, so that a duck is down before the hit. The host is told of the latency.";
    Slot = "slot", "Slot" in Slots, "Slot" on Slots,
        BOTH, SLOT, 1.0, [Undrawn],
        "The slot that plays.";
    MorphSlot = "morph_slot", "Morph slot" in Slots, "Morph slot" on Slots,
        BOTH, SLOT, 2.0, [],
        "The slot toward which the morph leads.";
    Morph = "morph", "Morph" in Slots, "Morph" on Slots,
        BOTH, SHARE, 0.0, [PerVoice, Notable, Undrawn],
        "How far the envelopes have moved from the slot to the morph slot.";
    MorphVelocity = "morph_velocity", "Velocity to morph" in Slots, "Velocity" on Slots,
        BOTH, BIPOLAR, 0.0, [Notable, Undrawn],
        "What a note of full velocity adds to the morph.";
    SlotKeys = "slot_keys", "Slot keys" in Slots, "Keys" on Slots,
        BOTH, choice::<SlotKeys>(), 0.0, [Notable, Undrawn],
        "Whether twelve keys choose the slot in silence, or each play their own.";
    SlotFirstKey = "slot_first_key", "First slot key" in Slots, "First key" on Slots,
        BOTH, KEY, 36.0, [Setup],
        "The key of slot 1.";
    SlotChange = "slot_change", "Slot change" in Slots, "Change" on Slots,
        BOTH, choice::<SlotChange>(), 0.0, [],
        "Whether another slot takes over at once, or with the next trigger.";
    BandLow = "band_low", "Band from" in Lane(Amp), "From" on Band,
        EFFECT, CUTOFF, 20.0, [Ownable, Notable],
        "The low end of the band that the amp lane shapes; 20 Hz is off.";
    BandHigh = "band_high", "Band up to" in Lane(Amp), "Up to" on Band,
        EFFECT, CUTOFF, 20000.0, [Ownable, Notable],
        "The high end of the band that the amp lane shapes; 20 kHz is off.";
    Pan0 = "pan0", "Pan bottom" in Lane(Pan), "Bottom" on Lane,
        BOTH, PAN, -1.0, [Ownable, PerVoice],
        "The place in the stereo field at the bottom of the pan lane.";
    Pan1 = "pan1", "Pan top" in Lane(Pan), "Top" on Lane,
        BOTH, PAN, 1.0, [Ownable, PerVoice],
        "The place in the stereo field at the top of the pan lane.";
    PanAttack = "pan_attack", "Pan attack" in Lane(Pan), "Pan attack" on Time,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane up to its stick point, or all of it if it has none.";
    PanRelease = "pan_release", "Pan release" in Lane(Pan), "Pan release" on Time,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane after its stick point.";
    PanSmoothing = "pan_smoothing", "Pan smoothing" in Lane(Pan), "Smoothing" on Lane,
        BOTH, MULTIPLIER, 1.0, [Ownable, PerVoice],
        "Multiplies the smoothing of the lane's segments; bends stay as drawn.";
    PanCc = "pan_cc", "Pan CC" in Midi, "Pan CC" on Midi,
        BOTH, CONTROLLER, 0.0, [Setup, Notable],
        "The MIDI controller as which the pan lane is sent.";
    AccelInBars = "accel_in_bars", "Ramp in bars" in Time, "In bars" on Accelerando,
        BOTH, Kind::Switch, 0.0, [Ownable],
        "The ramp's length counts bars of the host's meter.";
    AccelStops = "accel_stops", "Stop after ramp" in Time, "Stop" on Accelerando,
        BOTH, Kind::Switch, 0.0, [Ownable, Notable, Undrawn],
        "Releases what is held at the ramp's end. Outside its ramp, the effect passes its input.";
    AccelSteps = "accel_steps", "Ramp in steps" in Time, "In steps" on Accelerando,
        BOTH, Kind::Switch, 0.0, [Ownable],
        "The speed doubles or halves from part to part of the ramp, on bar lines or beats.";
    AccelSwell = "accel_swell", "Swell" in Time, "Swell" on Accelerando,
        BOTH, number(-48.0, 0.0, 48.0, Unit::Decibels), 0.0, [Ownable, Notable, Undrawn],
        "Above 0, the level rises by this much over the ramp, to full. Below 0, it falls from full.";
    TriggerOnce = "trigger_once", "Trigger once" in Trigger, "Once" on Source,
        EFFECT, Kind::Switch, 0.0, [],
        "The transport triggers only at the song's start, so each lane loops at its own rate.";
    RunsStopped = "runs_stopped", "Run while stopped" in Trigger, "Run while stopped" on Source,
        EFFECT, Kind::Switch, 0.0, [],
        "The transport's trigger runs on at the host's tempo while the host is stopped.";
    Gate = "gate", "Gate" in Trigger, "Gate" on Source,
        EFFECT, Kind::Switch, 0.0, [Live, Notable],
        "On triggers and off releases, whatever the source. It is for the host's automation.";
    SwingSteps = "swing_steps", "Swing steps" in Trigger, "Swing steps" on Source,
        EFFECT, choice::<SwingSteps>(), 0.0, [Ownable],
        "The note value whose pairs Swing bends in every lane. Off, Swing moves only the triggers.";
    NoteOut = "note_out", "Send notes" in Midi, "Send notes" on Accelerando,
        BOTH, Kind::Switch, 0.0, [Ownable, Notable],
        "Sends a MIDI note with each trigger and each pass of the amp loop.";
    NoteLength = "note_length", "Note length" in Midi, "Note length" on Midi,
        BOTH, number(0.01, 0.505, 1.0, Unit::Share), 0.5, [Ownable],
        "The share of its pass that a sent note lasts.";
    NoteKey = "note_key", "Note key" in Midi, "Note key" on Midi,
        EFFECT, KEY, 38.0, [Setup],
        "The key that is sent where no key has triggered.";
    Repeat = "repeat", "Repeat" in Trigger, "Repeat" on Accelerando,
        EFFECT, choice::<Repeat>(), 0.0, [Ownable, Notable],
        "Each further pass of the amp loop plays the audio of the first again, forward or in reverse.";
    Noise0 = "noise0", "Noise bottom" in Lane(Noise), "Bottom" on Lane,
        INSTRUMENT, SHARE, 0.0, [Ownable, PerVoice],
        "The share of noise at the bottom of the noise lane.";
    Noise1 = "noise1", "Noise top" in Lane(Noise), "Top" on Lane,
        INSTRUMENT, SHARE, 1.0, [Ownable, PerVoice],
        "The share of noise at the top of the noise lane.";
    NoiseAttack = "noise_attack", "Noise attack" in Lane(Noise), "Noise attack" on Time,
        INSTRUMENT, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane up to its stick point, or all of it if it has none.";
    NoiseRelease = "noise_release", "Noise release" in Lane(Noise), "Noise release" on Time,
        INSTRUMENT, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane after its stick point.";
    NoiseSmoothing = "noise_smoothing", "Noise smoothing" in Lane(Noise), "Smoothing" on Lane,
        INSTRUMENT, MULTIPLIER, 1.0, [Ownable, PerVoice],
        "Multiplies the smoothing of the lane's segments; bends stay as drawn.";
    NoiseCc = "noise_cc", "Noise CC" in Midi, "Noise CC" on Midi,
        INSTRUMENT, CONTROLLER, 0.0, [Setup, Notable],
        "The MIDI controller as which the noise lane is sent.";
    Fm0 = "fm0", "FM bottom" in Lane(Fm), "Bottom" on Lane,
        INSTRUMENT, INDEX, 0.0, [Ownable, PerVoice],
        "The modulation index at the bottom of the FM lane.";
    Fm1 = "fm1", "FM top" in Lane(Fm), "Top" on Lane,
        INSTRUMENT, INDEX, 4.0, [Ownable, PerVoice],
        "The modulation index at the top of the FM lane.";
    FmAttack = "fm_attack", "FM attack" in Lane(Fm), "FM attack" on Time,
        INSTRUMENT, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane up to its stick point, or all of it if it has none.";
    FmRelease = "fm_release", "FM release" in Lane(Fm), "FM release" on Time,
        INSTRUMENT, MULTIPLIER, 1.0, [Ownable, PerVoice, Notable],
        "Stretches the lane after its stick point.";
    FmSmoothing = "fm_smoothing", "FM smoothing" in Lane(Fm), "Smoothing" on Lane,
        INSTRUMENT, MULTIPLIER, 1.0, [Ownable, PerVoice],
        "Multiplies the smoothing of the lane's segments; bends stay as drawn.";
    FmCc = "fm_cc", "FM CC" in Midi, "FM CC" on Midi,
        INSTRUMENT, CONTROLLER, 0.0, [Setup, Notable],
        "The MIDI controller as which the FM lane is sent.";
    FmRatio = "fm_ratio", "FM ratio" in Lane(Fm), "Ratio" on Lane,
        INSTRUMENT, number(0.125, 2.0, 16.0, Unit::Times), 1.0, [Ownable],
        "The modulator's frequency, as a multiple of the note's.";
    PitchTracking = "pitch_tracking", "Pitch tracking" in Voice, "Pitch tracking" on Source,
        INSTRUMENT, SHARE, 1.0, [Ownable, Notable],
        "How far the pitch follows the key. At 0 every key plays C4, as a drum should.";
    MorphWheel = "morph_wheel", "Wheel to morph" in Slots, "Wheel" on Slots,
        BOTH, BIPOLAR, 0.0, [Notable, Undrawn],
        "What the mod wheel adds to the morph at full travel.";
    MorphPressure = "morph_pressure", "Pressure to morph" in Slots, "Pressure" on Slots,
        BOTH, BIPOLAR, 0.0, [Notable, Undrawn],
        "What full pressure on a key or a channel adds to the morph.";
    AccelGap = "accel_gap", "Ramp gap" in Build, "Gap" on Accelerando,
        BOTH, number(0.0, 4.0, 8.0, Unit::Beats), 0.0, [Ownable, Notable, Undrawn],
        "The silence at the ramp's end, before the drop. It takes half of the ramp at most.";
    AccelCurve = "accel_curve", "Ramp curve" in Build, "Curve" on Accelerando,
        BOTH, number(-1.0, 0.0, 1.0, Unit::Number), 0.0, [Ownable, Undrawn],
        "Above 0, the ramp holds back and then rushes. Below 0, it gets going early.";
    AccelEndsOn = "accel_ends_on", "Ramp ends on" in Build, "Ends on" on Accelerando,
        BOTH, choice::<RampEnd>(), 0.0, [Ownable, Notable, Undrawn],
        "A triggered ramp ends after its length, or lands on the song's next multiple of so many bars.";
    Launch = "launch", "Launch" in Build, "Launch" on Accelerando,
        BOTH, choice::<Launch>(), 0.0, [Ownable, Notable, Undrawn],
        "While the host plays, a key or the gate starts on this grid.";
    Roll = "roll", "Roll" in Build, "Roll" on Accelerando,
        BOTH, choice::<RollRate>(), 0.0, [Ownable, Notable, Undrawn],
        "A held key is struck again at this note value, under the ramp, so each hit is the whole sound.";
    SlotReturns = "slot_returns", "Slot returns" in Build, "Returns" on Slots,
        EFFECT, Kind::Switch, 0.0, [Undrawn],
        "A key plays its slot only until it is lifted or its ramp stops. Then the chosen slot is back.";
    Macro1 = "macro1", "Macro 1" in Macros, "Macro 1" on Lane,
        BOTH, MACRO, 0.0, [PerVoice, Undrawn],
        "Moves the times and levels that are tied to it.";
    Macro2 = "macro2", "Macro 2" in Macros, "Macro 2" on Lane,
        BOTH, MACRO, 0.0, [PerVoice, Undrawn],
        "Moves the times and levels that are tied to it.";
    Macro3 = "macro3", "Macro 3" in Macros, "Macro 3" on Lane,
        BOTH, MACRO, 0.0, [PerVoice, Undrawn],
        "Moves the times and levels that are tied to it.";
    Macro4 = "macro4", "Macro 4" in Macros, "Macro 4" on Lane,
        BOTH, MACRO, 0.0, [PerVoice, Undrawn],
        "Moves the times and levels that are tied to it.";
}

impl Param {
    pub fn spec(self) -> &'static Spec {
        &SPECS[self as usize]
    }

    pub fn is(self, role: Role) -> bool {
        self.spec().roles.contains(&role)
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|param| param.spec().id == id)
    }

    /// The parameters that `product` has, in the order in which hosts list them.
    pub fn of(product: Product) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |param| param.spec().products.contains(&product))
    }
}
