//! Projects and scripts find a parameter as it was released. Add lines to the lists in `frozen/`, as
//! a failing test prints them; never change one.

use clap_host::Built::{self, Effect, Instrument};
use clap_host::{Event, ParamId, Parameter, Player, State};
use serde_json::Value;

use crate::support::Takes;

/// What people and scripts type, between bars. A new parameter's line keeps those that it takes.
const TYPED: &str = "0.5|1|-6|+3|40|1,5|3/5|x2|50%|-6 dB|-inf|1.5k|250 ms|0.1 s|2 bars|50 ct|1 oct|\
    L 30|30R|center|F#2|bb3|any|none|on|off|true|no";

/// One parameter of a running plugin.
struct Probe<'a> {
    player: &'a mut Player,
    id: &'a str,
    param: &'a Parameter,
    default: &'a Value,
}

impl Probe<'_> {
    /// Places on the host's scale: each option of a choice or a switch, and five values of a number.
    fn places(&self) -> Vec<f64> {
        let steps = if self.default.is_number() { 4 } else { self.param.max as u8 };
        let places = (0..=steps).map(|step| self.param.max * f64::from(step) / f64::from(steps));
        places.map(|place| if self.default.is_f64() { place } else { place.round() }).collect()
    }

    /// What a project stores once the host has set it to `place`.
    fn stored(&mut self, place: f64) -> String {
        self.player.left(1, &[(0, Event::Value(self.param.id, place))]);
        short(self.player.plugin.save().unwrap().param(self.id).unwrap())
    }

    /// Its id, its default, and its stored values along the host's scale.
    fn range(mut self) -> String {
        let values = Vec::from_iter(self.places().into_iter().map(|place| self.stored(place)));
        format!("{} = {} of {}", self.id, short(self.default), values.join(" "))
    }

    /// Its id, its name, what it shows along the host's scale, and what it shows for each of `typed`
    /// that it takes.
    fn texts<'t>(self, typed: impl Iterator<Item = &'t str>) -> String {
        let (places, Self { player: Player { plugin, .. }, id, param, .. }) = (self.places(), self);
        let shown = Vec::from_iter(places.iter().map(|&at| plugin.format(param.id, at).unwrap()));
        let taken = Vec::from_iter(typed.filter_map(|text| {
            let place = plugin.parse(param.id, text).ok()?;
            Some(format!(" | {text} > {}", plugin.format(param.id, place).unwrap()))
        }));
        format!("{id} = {}: {}{}", param.name, shown.join("; "), taken.concat())
    }
}

fn short(value: &Value) -> String {
    match value.as_f64() {
        Some(number) => format!("{number:.3e}").parse::<f64>().unwrap().to_string(),
        None => value.to_string().replace('"', ""),
    }
}

/// A line for each parameter, in the host's order.
fn lines(built: Built, describe: impl Fn(Probe) -> String) -> Vec<String> {
    let (mut player, defaults) = (built.start(&State::default()), built.load().save().unwrap());
    let stored = defaults.0["params"].as_object().unwrap();
    let params = player.plugin.parameters().unwrap();
    let line = |param: &Parameter| {
        let id = stored.keys().find(|id| ParamId::of(id) == param.id).unwrap();
        describe(Probe { player: &mut player, id, param, default: defaults.param(id).unwrap() })
    };
    params.iter().map(line).collect()
}

fn id_of(line: &str) -> &str {
    line.split(' ').next().unwrap()
}

#[track_caller]
fn assert_frozen(now: &[String], file: &str, frozen: &str) {
    for old in frozen.lines() {
        let mut present = now.iter().filter(|line| id_of(line) == id_of(old)).peekable();
        assert!(present.peek().is_some(), "{} is gone", id_of(old));
        present.for_each(|line| assert_eq!(line, old, "a released parameter has changed"));
    }
    let mut new: Vec<&str> = Vec::new();
    for line in now {
        if !frozen.lines().chain(new.iter().copied()).any(|old| old == line) {
            new.push(line);
        }
    }
    assert!(new.is_empty(), "add to tests/frozen/{file}:\n{}\n", new.join("\n"));
}

/// A list's name and its contents.
macro_rules! list {
    ($file:literal) => {
        ($file, include_str!(concat!("../frozen/", $file)))
    };
}

#[test]
fn the_instruments_parameter_ids_defaults_and_ranges_are_as_released() {
    let (file, frozen) = list!("instrument-parameters.txt");
    assert_frozen(&lines(Instrument, |probe| probe.range()), file, frozen);
}

#[test]
fn the_effects_parameter_ids_defaults_and_ranges_are_as_released() {
    let (file, frozen) = list!("effect-parameters.txt");
    assert_frozen(&lines(Effect, |probe| probe.range()), file, frozen);
}

/// A parameter may come to take more texts, so a released one is given only those of its line.
#[test]
fn names_and_texts_are_as_released() {
    let (file, frozen) = list!("parameter-texts.txt");
    let describe = |probe: Probe| match frozen.lines().find(|line| id_of(line) == probe.id) {
        Some(line) => probe.texts(line.split(" | ").filter_map(|it| Some(it.split_once(" > ")?.0))),
        None => probe.texts(TYPED.split('|')),
    };
    assert_frozen(&Built::BOTH.map(|built| lines(built, describe)).concat(), file, frozen);
}

/// Some hosts store automation by a parameter's place in the list.
#[test]
fn released_parameters_keep_their_order_and_new_ones_follow() {
    for (built, (file, frozen)) in
        [(Instrument, list!("instrument-order.txt")), (Effect, list!("effect-order.txt"))]
    {
        let now = lines(built, |probe| probe.id.to_owned());
        for (id, old) in now.iter().zip(frozen.lines()) {
            assert_eq!(id, old, "a released parameter has moved in the {built:?}");
        }
        assert_frozen(&now, file, frozen);
    }
}
