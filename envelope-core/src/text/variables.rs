//! What the names in a value stand for.

use std::collections::HashMap;

use super::error::quoted;

/// Why a variable has no value that can be trusted.
#[derive(Clone, Copy)]
pub(super) enum Doubt {
    Skipped,
    Indefinite,
}

#[derive(Clone, Copy)]
struct Variable {
    /// The value, or the doubt and the line that raised it.
    value: Result<f64, (Doubt, usize)>,
    is_integer: bool,
}

#[derive(Default)]
pub(super) struct Variables<'a> {
    by_name: HashMap<&'a str, Variable>,
    /// The line of the last `tune` statement, which moves the pitch names.
    pub retuned_on: Option<usize>,
}

impl<'a> Variables<'a> {
    pub fn declare(&mut self, name: &'a str, is_integer: bool, line: usize) {
        self.by_name.insert(name, Variable { value: Err((Doubt::Indefinite, line)), is_integer });
    }

    pub fn set(&mut self, name: &'a str, value: Result<f64, Doubt>, line: usize) {
        let value = value.map_err(|doubt| (doubt, line));
        let variable = self.by_name.entry(name).or_insert(Variable { value, is_integer: false });
        variable.value = if variable.is_integer { value.map(f64::trunc) } else { value };
    }

    pub fn contains(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// The value of a variable or a pitch name, or why it has none.
    pub fn get(&self, name: &str) -> Result<f64, String> {
        let pitch = key(name).map(|key| 440.0 * ((key - 69.0) / 12.0).exp2());
        let constant = pitch.or_else(|| key(name.strip_suffix('k')?));
        let value = match (self.retuned_on, pitch) {
            (Some(line), Some(_)) => Some(Err((Doubt::Skipped, line))),
            _ => self.by_name.get(name).map(|variable| variable.value).or(constant.map(Ok)),
        };
        let cause = match value {
            Some(Ok(value)) => return Ok(value),
            Some(Err((Doubt::Skipped, line))) => {
                format!(
                    "is changed on line {line} by code that is skipped, so its value is unknown"
                )
            }
            Some(Err((Doubt::Indefinite, line))) => {
                format!("is set on line {line} to something random, unknown or not a number")
            }
            None if name == "ran" => "is random, so it has no one value".to_owned(),
            None if name == "inf" => "can only stand alone, as a smoothing".to_owned(),
            None => "is neither a pitch name nor a variable that was set earlier".to_owned(),
        };
        Err(format!("{} {cause}", quoted(name)))
    }
}

/// The MIDI key of a name such as `a4`, `fs5` or `bf2`. Octave `00` lies below octave 0.
fn key(name: &str) -> Option<f64> {
    const SEMITONES_FROM_A: [i32; 7] = [0, 2, -9, -7, -5, -4, -2];
    let (letter, accidental, octave) = match name.as_bytes() {
        [letter, b's', octave @ ..] => (letter, 1, octave),
        [letter, b'f', octave @ ..] => (letter, -1, octave),
        [letter, octave @ ..] => (letter, 0, octave),
        [] => return None,
    };
    let octave = match octave {
        b"00" => -1,
        [digit @ b'0'..=b'9'] => i32::from(digit - b'0'),
        _ => return None,
    };
    let natural = SEMITONES_FROM_A.get(usize::from(letter.checked_sub(b'a')?))?;
    Some(f64::from(69 + natural + accidental + 12 * (octave - 4)))
}
