//! Random states, events and transports, some of them absurd.

use clap_host::{Event, Expression, Note, ParamInfoFlags, Parameter, State, Transport};
use fastrand::Rng;
use serde_json::{Value, json};

fn lane(random: &mut Rng) -> Value {
    let (count, step) = (random.usize(2..40), 10_f64.powf(-5.0 * random.f64()));
    let points = (0..count).map(|n| match random.u8(0..4) {
        0 => json!({"x": step * n as f64, "y": random.f64(), "smoothing": 0}),
        1 => json!({"x": step * n as f64, "y": random.f64(), "bend": 20.0 * random.f64() - 10.0}),
        _ => json!({"x": step * n as f64, "y": random.f64(), "smoothing": 4.0 * random.f64()}),
    });
    let (points, stick) = (Vec::from_iter(points), random.usize(1..count));
    match random.u8(0..4) {
        0 => json!(null),
        1 => json!({"points": points}),
        2 => json!({"points": points, "stick": stick}),
        _ => json!({"points": points, "stick": stick, "loop": random.usize(0..stick)}),
    }
}

pub fn state(random: &mut Rng) -> State {
    let [amp, freq, filter] = [(); 3].map(|()| lane(random));
    State::default()
        .with_envelopes(json!({"format": 1, "amp": amp, "freq": freq, "filter": filter}))
}

/// From 0 to `max`, and now and then not a number that makes sense.
pub fn number(random: &mut Rng, max: f64) -> f64 {
    let odd = [f64::NAN, f64::INFINITY, -1e30, 0.0, max];
    odd.get(random.usize(0..100)).copied().unwrap_or(max * random.f64())
}

pub fn transport(random: &mut Rng) -> Transport {
    let (tempo, beats) = (number(random, 999.0), number(random, 1000.0));
    let loop_range = random.bool().then(|| (number(random, 500.0), number(random, 1000.0)));
    Transport { is_playing: random.bool(), loop_range, ..Transport::playing(tempo, beats) }
}

pub fn event(random: &mut Rng, params: &[Parameter]) -> Event {
    let note =
        Note { channel: random.i16(-1..3), key: random.i16(-1..128), id: random.i32(-1..20) };
    let param = &params[random.usize(..params.len())];
    let is_per_note = param.flags.contains(ParamInfoFlags::IS_MODULATABLE_PER_NOTE_ID);
    let expression = [Expression::Tuning, Expression::Volume, Expression::Pan][random.usize(..3)];
    match random.u8(0..12) {
        0..3 => Event::NoteOn(note, number(random, 1.0)),
        3 => Event::NoteOff(note),
        4 => Event::Choke(note),
        5 => Event::Expression(note, expression, number(random, 4.0)),
        6 => Event::Midi([random.u8(0x80..0xf0), random.u8(..128), random.u8(..128)]),
        7 => Event::Transport(transport(random)),
        8 if is_per_note => {
            Event::Modulation(param.id, note.with_id(random.i32(0..20)), number(random, 2.0) - 1.0)
        }
        _ => Event::Value(param.id, number(random, param.max)),
    }
}
