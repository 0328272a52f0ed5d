//! The ways to make an `Env`, and the methods that change one.

use super::env::{Curve, Env};
use super::expression::{Argument, Reader};
use super::tokens::Token;
use super::value::Value;
use crate::text::quoted;

/// Each with its arguments and their defaults, as SuperCollider writes them.
const SIGNATURES: [(&str, &str); 17] = [
    (
        "new",
        r"(levels: [0, 1, 0], times: [1, 1], curve: \lin, releaseNode: nil, loopNode: nil, offset: 0)",
    ),
    ("step", "(levels: [0, 1], times: [1, 1], releaseNode: nil, loopNode: nil, offset: 0)"),
    ("pairs", r"(pairs: nil, curve: \lin)"),
    ("xyc", "(xyc: nil)"),
    ("circle", r"(levels: nil, times: nil, curve: \lin)"),
    ("triangle", "(dur: 1, level: 1)"),
    ("sine", "(dur: 1, level: 1)"),
    ("perc", "(attackTime: 0.01, releaseTime: 1, level: 1, curve: -4)"),
    ("linen", r"(attackTime: 0.01, sustainTime: 1, releaseTime: 1, level: 1, curve: \lin)"),
    ("cutoff", r"(releaseTime: 0.1, level: 1, curve: \lin)"),
    ("asr", "(attackTime: 0.01, sustainLevel: 1, releaseTime: 1, curve: -4)"),
    (
        "adsr",
        "(attackTime: 0.01, decayTime: 0.3, sustainLevel: 0.5, releaseTime: 1, peakLevel: 1, curve: -4, bias: 0)",
    ),
    (
        "dadsr",
        "(delayTime: 0.1, attackTime: 0.01, decayTime: 0.3, sustainLevel: 0.5, releaseTime: 1, peakLevel: 1, curve: -4, bias: 0)",
    ),
    (".range", "(lo: 0, hi: 1)"),
    (".exprange", "(lo: 0.01, hi: 1)"),
    (".delay", "(delay: nil)"),
    (".circle", r"(timeFromLastToFirst: 0, curve: \lin)"),
];

/// Reads what follows the word `Env`. `None` if that makes no envelope.
pub fn read(reader: &mut Reader) -> Result<Option<Env>, String> {
    let name = match reader.tokens.peek() {
        Token::Sign("(") => "new",
        _ => method(reader).unwrap_or_default(),
    };
    let Some(arguments) = Arguments::read(name, reader)? else { return Ok(None) };
    let mut env = make(name, &arguments)?;
    let mut end = reader.tokens;
    while let Some(name) = method(reader) {
        match Arguments::read(&format!(".{name}"), reader)? {
            Some(arguments) => change(&mut env, name, &arguments)?,
            None if name.ends_with('_') || matches!(name, "blend" | "curverange") => {
                return Err(format!("the method {} is not worked out", quoted(name)));
            }
            // The others play or show it.
            None => break,
        }
        end = reader.tokens;
    }
    reader.tokens = end;
    Ok(Some(env))
}

fn method<'a>(reader: &mut Reader<'a>) -> Option<&'a str> {
    match reader.tokens.take(".").then(|| reader.tokens.next())? {
        Token::Name(name) => Some(name),
        _ => None,
    }
}

fn make(name: &str, given: &Arguments) -> Result<Env, String> {
    let number = |key: &str| given.get(key).number();
    let times = |keys: &str| keys.split(' ').map(number).collect::<Result<Vec<f64>, String>>();
    let curves = given.curves()?;
    let (levels, times, curves, release) = match name {
        "new" | "circle" => (
            given.get("levels").numbers()?,
            given.get("times").numbers()?,
            curves,
            given.node("releaseNode")?,
        ),
        "step" => {
            let levels = given.get("levels").numbers()?;
            let levels = levels.first().into_iter().chain(&levels).copied().collect();
            (levels, given.get("times").numbers()?, vec![Curve::Step], given.node("releaseNode")?)
        }
        "pairs" | "xyc" => return Env::through(given.get(name).items(), &curves),
        "triangle" | "sine" => {
            let curve = if name == "sine" { Curve::Sine } else { Curve::Bend(0.0) };
            (vec![0.0, number("level")?, 0.0], vec![number("dur")? / 2.0], vec![curve], None)
        }
        "perc" => {
            (vec![0.0, number("level")?, 0.0], times("attackTime releaseTime")?, curves, None)
        }
        "linen" => {
            let level = number("level")?;
            (
                vec![0.0, level, level, 0.0],
                times("attackTime sustainTime releaseTime")?,
                curves,
                None,
            )
        }
        "cutoff" => {
            // An exponential ends at -100 dB.
            let end = if curves == [Curve::Exponential] { 1e-5 } else { 0.0 };
            (vec![number("level")?, end], times("releaseTime")?, curves, Some(0))
        }
        "asr" => (
            vec![0.0, number("sustainLevel")?, 0.0],
            times("attackTime releaseTime")?,
            curves,
            Some(1),
        ),
        _ => {
            let (peak, bias) = (number("peakLevel")?, number("bias")?);
            let levels =
                [0.0, 0.0, peak, peak * number("sustainLevel")?, 0.0].map(|level| level + bias);
            match name {
                "dadsr" => (
                    levels.to_vec(),
                    times("delayTime attackTime decayTime releaseTime")?,
                    curves,
                    Some(3),
                ),
                _ => (
                    levels[1..].to_vec(),
                    times("attackTime decayTime releaseTime")?,
                    curves,
                    Some(2),
                ),
            }
        }
    };
    let mut env = Env::new(&levels, &times, &curves)?;
    (env.release, env.loop_node) = (release, given.node("loopNode")?);
    env.offset = number("offset").unwrap_or(0.0);
    if name == "circle" {
        let last = levels.len() - 1;
        env.circle(times[last % times.len()], curves[last % curves.len()]);
    }
    Ok(env)
}

fn change(env: &mut Env, method: &str, given: &Arguments) -> Result<(), String> {
    let number = |key: &str| given.get(key).number();
    match method {
        "delay" => env.delay(number("delay")?),
        "circle" => env.circle(number("timeFromLastToFirst")?, Curve::read(given.get("curve"))?),
        _ => {
            let (low, high) = (number("lo")?, number("hi")?);
            env.rescale(|share| match method {
                "range" => low + (high - low) * share,
                _ => low * (high / low).powf(share),
            });
        }
    }
    Ok(())
}

/// A value for each of a signature's arguments.
struct Arguments<'a>(Vec<Argument<'a>>);

impl<'a> Arguments<'a> {
    /// `None` if there is no such signature.
    fn read(name: &str, reader: &mut Reader<'a>) -> Result<Option<Self>, String> {
        let Some((_, signature)) = SIGNATURES.iter().find(|(known, _)| *known == name) else {
            return Ok(None);
        };
        let mut all = Reader::new(signature).arguments()?;
        for (position, (keyword, value)) in reader.arguments()?.into_iter().enumerate() {
            let place = match keyword {
                Some(name) => (all.iter_mut().find(|known| known.0 == keyword))
                    .ok_or_else(|| format!("there is no argument {}", quoted(name)))?,
                None => all.get_mut(position).ok_or("there are too many arguments")?,
            };
            if value != Value::Nil {
                place.1 = value;
            }
        }
        Ok(Some(Self(all)))
    }

    fn get(&self, name: &str) -> &Value<'a> {
        self.0
            .iter()
            .find(|(keyword, _)| *keyword == Some(name))
            .map_or(&Value::Nil, |found| &found.1)
    }

    fn curves(&self) -> Result<Vec<Curve>, String> {
        self.get("curve").items().iter().map(Curve::read).collect()
    }

    /// A negative one is none.
    fn node(&self, name: &str) -> Result<Option<usize>, String> {
        match self.get(name) {
            Value::Nil => Ok(None),
            node => Ok(usize::try_from(node.number()? as i64).ok()),
        }
    }
}
