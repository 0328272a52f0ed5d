//! Whole sounds to start from in the instrument: the lanes, and the knobs that they need.

use envelope_core::Envelope;
use stickpoint_sound::{Choice, FilterType, FreqScale, Lane, Param, Wave};

use super::{Change, Draft, as_drawn};

pub struct Starter {
    pub name: &'static str,
    /// What it is made of, for the hint.
    pub about: &'static str,
    wave: Wave,
    /// Every hit is alike, on every key.
    is_drum: bool,
    values: &'static [(Param, f64)],
    /// In seconds, with the amp lane first.
    lanes: &'static [(Lane, &'static str)],
}

impl Starter {
    pub const ALL: [Self; 4] = [
        Self {
            name: "Kick",
            about: "A sine that falls to A1 on every key, with a click",
            wave: Wave::Sine,
            is_drum: true,
            values: &[(Param::Freq0, -27.0), (Param::Freq1, 12.0), (Param::Noise1, 0.3)],
            lanes: &[
                (Lane::Amp, "(0,0) (.002,1,bend:0) (.05,.85,bend:0) (.4,0,bend:-3)"),
                (Lane::Freq, "(0,1) (.1,0,bend:-6)"),
                (Lane::Noise, "(0,1) (.015,0,bend:-3)"),
            ],
        },
        Self {
            name: "Snare",
            about: "A short tone under noise, the same on every key",
            wave: Wave::Sine,
            is_drum: true,
            values: &[(Param::Freq0, -5.0), (Param::Freq1, 5.0)],
            lanes: &[
                (Lane::Amp, "(0,0) (.002,1,bend:0) (.25,0,bend:-4)"),
                (Lane::Freq, "(0,1) (.03,0,bend:-3)"),
                (Lane::Noise, "(0,.45) (.15,.85,bend:0)"),
            ],
        },
        Self {
            name: "Hi-hat",
            about: "A tick of high noise, the same on every key",
            wave: Wave::Noise,
            is_drum: true,
            values: &[(Param::FilterType, FilterType::Highpass as u8 as f64)],
            lanes: &[
                (Lane::Amp, "(0,0) (.002,1,bend:0) (.09,0,bend:-4)"),
                (Lane::Filter, "(0,.75) (.09,.82,bend:0)"),
            ],
        },
        Self {
            name: "Bell",
            about: "A sine with FM that dies away first",
            wave: Wave::Sine,
            is_drum: false,
            values: &[(Param::FmRatio, 3.5), (Param::Fm1, 2.5)],
            lanes: &[
                (Lane::Amp, "(0,0) (.003,1,bend:0) (4,0,bend:-5)"),
                (Lane::Fm, "(0,1) (3,0,bend:-4)"),
            ],
        },
    ];

    pub fn level(&self) -> Option<Envelope> {
        self.lanes.first()?.1.parse().ok()
    }
}

impl Change {
    /// Makes the shown slot that sound. Its other lanes are switched off, and keep their drawings.
    pub fn start_from(&mut self, starter: &Starter) {
        if starter.lanes.iter().any(|&(lane, _)| lane == Lane::Freq) {
            let semitones = FreqScale::Semitones.index() as f64;
            self.convert(Param::FreqScale, |it| it.set_alone(Param::FreqScale, semitones));
        }
        Lane::ALL.into_iter().for_each(|lane| self.park(lane));
        let (mut settings, second) = (self.settings(), self.time_base().second());
        for &(lane, text) in starter.lanes {
            let (spec, ends) = (lane.spec(), settings.range(lane).params);
            for param in ends.into_iter().chain([spec.attack, spec.release, spec.smoothing]) {
                settings.set(param, param.spec().default);
            }
            let timed = |it: Envelope| Draft::edited(&it, |it| it.map_points(|it| it.x *= second));
            let drawn = text.parse().ok().map(|it| as_drawn(timed(it), self.product, lane));
            self.lanes()[lane] =
                drawn.map(|it| it.with_restarts(starter.is_drum || lane != Lane::Amp));
        }
        settings.set(Param::Wave, starter.wave.index() as f64);
        settings.set(Param::FixedPhase, f64::from(starter.is_drum));
        settings.set(Param::PitchTracking, f64::from(!starter.is_drum));
        starter.values.iter().for_each(|&(param, value)| settings.set(param, value));
        self.set_all_alone(&settings);
        *self.recording() = None;
    }
}
