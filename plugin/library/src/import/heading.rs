//! What a column's heading says, or the name of an envelope or a parameter.

use stickpoint_sound::Lane;

use super::number::Unit;

/// Names by their first word. Of several times in one header, the earliest here counts.
pub const TIME: &str = "x time t seconds beats beat ms position times timestamp onset start begin \
    sec secs zeit temps tiempo";
pub const SMOOTHING: &str = "smoothing smooth s smoothness glättung glaettung lissage suavizado";
pub const BEND: &str = "bend";
pub const FREQUENCY: &str =
    "frequency frequencies freq frq f0 cutoff frequenz fréquence frecuencia";
pub const KEYS: &str = "midi midinote keynum";
pub const ROW_NUMBER: &str = "index idx id row rowlabel no nr unnamed";
pub const NO_TIME: &str =
    "bin bins harmonic partial wavelength key note velocity distance angle temperature";
const DURATION: &str = "duration durations dur length len dt dauer länge durée duración";
const VALUE: &str = "y value values val envelope env magnitude mag wert valeur valor";

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Time,
    /// The length of the segment that leads to the row's values.
    Duration,
    /// The time at which a region ends.
    End,
    Value,
}

/// The words for each lane. Of several in one heading, as in "noise level", the first here counts.
const LANES: [(Lane, &str); 6] = [
    (
        Lane::Filter,
        "filter filt cutoff lowpass highpass pass lpf hpf vcf grenzfrequenz filtre filtro",
    ),
    (Lane::Pan, "pan panning panorama balance"),
    (Lane::Noise, "noise rauschen"),
    (Lane::Fm, "fm"),
    (
        Lane::Freq,
        "freq frq frequency frequencies f0 pitch note midinote keynum transpose tune frequenz tonhöhe fréquence frecuencia",
    ),
    (
        Lane::Amp,
        "amp ampl amplitude level levels gain volume vol loudness rms intensity vca pegel lautstärke \
         niveau nivel volumen",
    ),
];

/// Words that make it something about a lane's quantity, as in "pitch confidence".
const ASPECTS: &str = "confidence conf probability prob strength salience error std resonance reso \
    res q bw bandwidth width drive mix type mode rate speed velocity name";

#[derive(Clone, Default)]
pub struct Heading<'a> {
    pub text: &'a str,
    /// In lower case: "Time (ms)" and "timeMs" are `time` and `ms`.
    words: Vec<String>,
}

impl<'a> Heading<'a> {
    pub const NONE: Self = Self { text: "", words: Vec::new() };

    pub fn new(text: &'a str) -> Self {
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '%').flat_map(|word| {
            let units = ["Ms", "Hz", "Db", "DB", "dB", "%"];
            let name = units.iter().find_map(|unit| word.strip_suffix(unit));
            let name = name
                .filter(|&name| {
                    !name.eq_ignore_ascii_case("k") && !name.ends_with(char::is_numeric)
                })
                .unwrap_or(word);
            camel_case(name).chain([&word[name.len()..]])
        });
        let words = words.filter(|word| !word.is_empty()).take(8).map(str::to_lowercase);
        Self { text: text.trim_matches('"'), words: words.collect() }
    }

    /// Takes the unit from a row of units below.
    pub fn append(&mut self, unit: Heading) {
        self.words.extend(unit.words);
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Whether it starts with one of `names`.
    pub fn is(&self, names: &str) -> bool {
        self.words.first().is_some_and(|first| names.split(' ').any(|name| name == first))
    }

    /// Whether one of its words is one of `names`.
    pub fn mentions(&self, names: &str) -> bool {
        names.split(' ').any(|name| self.words.iter().any(|word| word == name))
    }

    /// The lane that its words name, also with an ending as in `ampenv2`.
    pub fn lane(&self) -> Option<Lane> {
        let is_word = |name: &str| {
            let mut endings = self.words.iter().filter_map(|word| word.strip_prefix(name));
            endings.any(|ending| {
                let ending = ending.trim_end_matches(char::is_numeric);
                ["", "env", "envelope", "fn", "fun"].contains(&ending)
            })
        };
        let found = LANES.iter().find(|(_, names)| names.split(' ').any(is_word));
        found.map(|&(lane, _)| lane).filter(|_| !self.mentions(ASPECTS))
    }

    pub fn role(&self) -> Option<Role> {
        let is_lane = self.lane().is_some();
        let has_unit = |fits: fn(Unit) -> bool| self.units().any(fits) && !self.mentions(ASPECTS);
        Some(if self.mentions(DURATION) || self.is("delta") && !is_lane {
            Role::Duration
        } else if self.is("end stop ende") && !is_lane {
            Role::End
        } else if self.mentions("time zeit temps tiempo") || self.is(TIME) && !is_lane {
            Role::Time
        } else if is_lane || self.is(VALUE) || has_unit(|unit| unit.lane().is_some()) {
            Role::Value
        } else if self.words.len() > 1 && !self.is("min") && has_unit(|unit| unit.time().is_some())
        {
            Role::Time
        } else {
            return None;
        })
    }

    pub fn is_only_unit(&self) -> bool {
        matches!(&self.words[..], [word] if Unit::named(word).is_some())
    }

    /// The unit that it ends with.
    pub fn last_unit(&self) -> Option<Unit> {
        Unit::named(self.words.last()?)
    }

    pub fn units(&self) -> impl Iterator<Item = Unit> {
        self.words.iter().filter_map(|word| Unit::named(word))
    }

    /// The last, so that in "Beat time (ms)" the brackets count.
    pub fn time_unit(&self) -> Unit {
        let is_for_x = |unit: &Unit| unit.time().is_some() || *unit == Unit::Percent;
        self.units().filter(is_for_x).last().unwrap_or_default()
    }

    /// "Min level" is not in minutes.
    pub fn value_unit(&self) -> Unit {
        let is_for_y = |unit: &Unit| unit.time().is_none() || *unit == Unit::Milliseconds;
        self.units().find(is_for_y).unwrap_or_default()
    }
}

/// Splits before each capital that follows a small letter or a digit, but not `dB` or `100Hz`.
fn camel_case(word: &str) -> impl Iterator<Item = &str> {
    let is_start = move |&at: &usize| {
        let [before, letter] = [at - 1, at].map(|at| word.as_bytes()[at]);
        (before.is_ascii_lowercase() || before.is_ascii_digit())
            && letter.is_ascii_uppercase()
            && word.starts_with(char::is_alphabetic)
    };
    let ends = (2..word.len()).filter(is_start).chain([word.len()]);
    ends.scan(0, move |start, end| Some(&word[std::mem::replace(start, end)..end]))
}
