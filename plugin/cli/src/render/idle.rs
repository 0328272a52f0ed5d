//! Notes on options, parameters and lanes that can have no effect: why, and what to set.

use stickpoint_engine::{Triggers, counts_beats};
use stickpoint_library::{Preset, playable_slots};
use stickpoint_sound::{
    self as sound, Group, Lane, MACROS, MORPH_SOURCES, Page, Param, Product, Settings, Slot,
    TriggerSource, Wave,
};

use super::Options;
use super::options::Bits;
use crate::console;

const NO_KEYS: &str = "no key triggers the effect; add --set trigger=midi";

/// A slot that can come to play, with the values that it plays with.
struct Sound<'a> {
    options: &'a Options,
    product: Product,
    slot: &'a Slot,
    settings: Settings,
    has_cues: bool,
}

pub fn tell(options: &Options, product: Product, preset: &Preset, is_mono: bool) {
    let Preset { document, settings, .. } = preset;
    let has_cues = preset.heard_cues(product).next().is_some();
    let sound = |slot| {
        let settings = document.settings_of(slot, settings);
        Sound { options, product, slot: &document[slot], settings, has_cues }
    };
    let sounds = Vec::from_iter(playable_slots(preset, product).map(sound));
    // It has no effect if each slot has a reason.
    let check = |what: &str, why: &dyn Fn(&Sound) -> Option<String>| {
        if let Some([reason, ..]) = sounds.iter().map(why).collect::<Option<Vec<_>>>().as_deref() {
            console::tell(format_args!("note: {what} has no effect, since {reason}"));
        }
    };
    for option in given(options) {
        check(option, &|sound| sound.ignores_option(option).map(str::to_owned));
    }
    for set in options.changes.settings().iter().filter(|set| set.value != set.param.spec().default)
    {
        check(set.param.spec().id, &|sound| sound.ignores(set.param));
    }
    let is_drawn = |lane: &Lane| sounds.iter().any(|sound| sound.slot[*lane].is_some());
    if preset.suits(product) && !options.writes_midi() {
        for lane in Lane::ALL.into_iter().filter(is_drawn) {
            let what = format!("the {} lane", lane.spec().id);
            check(&what, &|sound| sound.ignores_lane(lane, is_mono).map(str::to_owned));
        }
    }
}

fn given(options: &Options) -> impl Iterator<Item = &'static str> {
    let all = [
        ("--note", options.note.is_some()),
        ("--velocity", options.velocity.is_some()),
        ("--hold", options.hold.is_some()),
        ("--tempo", options.tempo.is_some()),
        ("--midi", options.midi.is_some()),
        ("--sidechain", options.sidechain.is_some()),
        ("--bits", options.bits != Bits::Float32),
    ];
    all.into_iter().filter_map(|(option, is_given)| is_given.then_some(option))
}

impl Sound<'_> {
    fn ignores_option(&self, option: &str) -> Option<&'static str> {
        let (is_audio, is_effect) = (!self.options.writes_midi(), self.product == Product::Effect);
        let is_deaf =
            is_effect && self.source() != TriggerSource::Midi && !self.has(&[Param::SlotKeys]);
        Some(match option {
            "--bits" if !is_audio => "a MIDI file has no samples; name a .wav file for --output",
            "--sidechain" if self.source() != TriggerSource::Sidechain => {
                "the effect has another trigger; add --set trigger=sidechain"
            }
            "--note" | "--velocity" if is_deaf => NO_KEYS,
            // A MIDI file that is written takes its length, its keys and its tempo from the rest.
            _ if !is_audio => return None,
            "--hold" if is_deaf => NO_KEYS,
            "--midi" if is_deaf && !self.follows_tempo() && !self.has(&MORPH_SOURCES) => NO_KEYS,
            "--tempo" if !self.follows_tempo() => {
                "the envelopes run in seconds; add --set time_unit=beats"
            }
            "--velocity" if !self.has(&[Param::Velocity, Param::MorphVelocity]) => {
                "the sound does not follow it; add --set velocity=1"
            }
            "--note" => return self.ignores_key(),
            _ => return None,
        })
    }

    fn ignores_key(&self) -> Option<&'static str> {
        let is_default = |param: Param| self.settings[param] == param.spec().default;
        let tracks_filter = self.has(&[Param::FilterTracking]) && self.slot[Lane::Filter].is_some();
        match self.product {
            _ if self.has(&[Param::SlotKeys]) => None,
            Product::Effect => (is_default(Param::TriggerLowKey)
                && is_default(Param::TriggerHighKey))
            .then_some("every key triggers the effect alike; the freq lane changes its pitch"),
            _ if tracks_filter => None,
            _ if self.settings.choice::<Wave>(Param::Wave) == Wave::Noise => {
                Some("noise has no pitch; choose another wave, as in --set wave=saw")
            }
            _ => (!self.has(&[Param::PitchTracking])).then_some(
                "pitch_tracking is 0, and every key plays C4; add --set pitch_tracking=1",
            ),
        }
    }

    fn ignores_lane(&self, lane: Lane, is_mono: bool) -> Option<&'static str> {
        Some(match lane {
            _ if !lane.spec().products.contains(&self.product) => {
                "only the instrument plays it; leave out --input"
            }
            _ if self.product == Product::Effect && !self.has(&[Param::Mix, Param::Output]) => {
                "mix is 0; add --set mix=1, or name a .mid file for --output to get what it sends"
            }
            Lane::Pan if is_mono => {
                "the input is mono, and so is the output; give a stereo --input"
            }
            _ => return None,
        })
    }

    fn ignores(&self, param: Param) -> Option<String> {
        let spec = param.spec();
        if let Some(index) = MACROS.iter().position(|&it| it == param) {
            let reason =
                "no point is tied to it; tie some in the editor, or in a lane's \"macros\"";
            return (!self.slot.tied_macros()[index]).then(|| reason.to_owned());
        }
        // The amp lane's top is also the level while it is off, and the band takes that.
        if let Group::Lane(lane) = spec.group
            && param != Param::Amp1
            && spec.page != Page::Band
        {
            let (id, scales) = (lane.spec().id, lane.spec().scales);
            let Some(envelope) = &self.slot[lane] else {
                return Some(format!(
                    "the {id} lane is off; play a preset that has it, or a file with --lane {id}"
                ));
            };
            if param == lane.spec().release && envelope.stick().is_none() {
                let attack = lane.spec().attack.spec().id;
                return Some(format!(
                    "the {id} lane has no stick point; {attack} stretches all of it"
                ));
            }
            let is_end = scales.iter().any(|(ends, _)| ends.contains(&param));
            let ends = self.settings.range(lane).params;
            let [bottom, top] = ends.map(|end| end.spec().id);
            return (is_end && !ends.contains(&param))
                .then(|| format!("the {id} lane has another scale; set {bottom} and {top}"));
        }
        self.lacks_for(param).map(str::to_owned)
    }

    /// What another parameter or an option must give before `param` does anything.
    fn lacks_for(&self, param: Param) -> Option<&'static str> {
        use Param::*;
        let triggers = Triggers::of(self.product, &self.settings, 4.0);
        let hears_audio = matches!(self.source(), TriggerSource::Audio | TriggerSource::Sidechain);
        let finds_onsets = self.settings.choice::<sound::TriggerDetect>(TriggerDetect)
            == sound::TriggerDetect::Onset;
        let has_loop = self.slot[Lane::Amp].as_ref().is_some_and(|amp| amp.loop_point().is_some());
        let has_ramp = self.settings[AccelStart] != self.settings[AccelEnd]
            || self.has(&[AccelStops, AccelSwell, AccelGap, AccelEndsOn]);
        let is_sent = matches!(param, NoteOut | NoteLength | NoteKey | CcChannel | CcRate)
            || Lane::ALL.iter().any(|lane| lane.spec().controller == param);
        Some(match param {
            _ if is_sent && !self.options.writes_midi() => {
                "a WAV file holds no MIDI; name a .mid file for --output"
            }
            TriggerRate | TriggerFeel | TriggerGrid | TriggerOnce if triggers.is_none() => {
                "the song does not trigger the effect; add --set trigger=transport"
            }
            TriggerRate | TriggerFeel | TriggerGrid | TriggerOnce
                if triggers == Some(Triggers::Build) =>
            {
                "the song triggers this build at accel_bar; add --set accel_scope=note"
            }
            TriggerRate | TriggerFeel | TriggerGrid if triggers == Some(Triggers::Once) => {
                "the song triggers once; add --set trigger_once=off"
            }
            TriggerThreshold | TriggerHysteresis | TriggerHold | TriggerDetect
            | DetectSensitivity | DetectLow | DetectHigh | DetectListen
                if !hears_audio =>
            {
                "no audio triggers the effect; add --set trigger=audio"
            }
            TriggerThreshold | TriggerHysteresis if finds_onsets => {
                "onsets need no threshold; add --set trigger_detect=level"
            }
            DetectSensitivity if !finds_onsets => {
                "it is for onsets; add --set trigger_detect=onset"
            }
            TriggerLowKey | TriggerHighKey if self.source() != TriggerSource::Midi => NO_KEYS,
            Voices | VoiceMode | Portamento | BendRange | Mpe | MpeRange | MorphWheel
            | MorphPressure
                if self.options.midi.is_none() =>
            {
                "one plain note is played; give a --midi file"
            }
            AccelLength | AccelCurve if !has_ramp => {
                "the ramp's speeds are equal; add --set accel_end=2"
            }
            AccelGap
                if !(counts_beats(&self.settings) || self.has_cues || self.has(&[AccelEndsOn])) =>
            {
                "the ramp's length is not in the song's beats; add --set accel_in_bars=on"
            }
            RunsStopped | MidiThru | EditMark => "it is for a host; set it there",
            AccelBar if !self.has(&[AccelScope]) => {
                "each trigger starts the ramp; add --set accel_scope=song"
            }
            Repeat if !has_loop && !self.has(&[Roll]) => {
                "the amp lane has no loop; add --set roll=1/8"
            }
            SwingSteps if self.settings[Swing] == 0.5 => "swing is at 50 %; add --set swing=0.6",
            Swing if !self.has(&[SwingSteps]) && !matches!(triggers, Some(Triggers::Every(_))) => {
                "it has no steps to move; add --set swing_steps=1/16"
            }
            MorphSlot if !self.has(&MORPH_SOURCES) => "nothing morphs; add --set morph=0.5",
            SlotFirstKey | SlotReturns if !self.has(&[SlotKeys]) => {
                "no key plays a slot; add --set slot_keys=play"
            }
            _ => return None,
        })
    }

    fn follows_tempo(&self) -> bool {
        use Param::*;
        self.has_cues
            || counts_beats(&self.settings)
            || self.has(&[TimeUnit, Roll, Launch, AccelEndsOn, AccelScope, AccelGap, SwingSteps])
            || (self.product == Product::Effect && self.source() == TriggerSource::Transport)
    }

    /// Whether any of `params` is off its zero, which for a choice is its first option.
    fn has(&self, params: &[Param]) -> bool {
        params.iter().any(|&param| self.settings.is_on(param))
    }

    fn source(&self) -> TriggerSource {
        self.settings.choice(Param::Trigger)
    }
}
