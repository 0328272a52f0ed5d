//! Messages for Pure Data's `vline~`, as in `0, 1 10, 0 300 500`, and lists for Max's `line~`.

use stickpoint_sound::TimeUnit;

use super::Found;
use crate::import::entry::Entry;
use crate::import::number::plain;
use crate::import::outline::{Outline, blend};
use crate::import::thin::MAX_READ_POINTS;

/// Times are in milliseconds from the start.
#[derive(Clone, Copy)]
struct Ramp {
    target: f64,
    duration: f64,
    start: f64,
}

pub fn read(text: &str, name: &str) -> Found {
    let messages = messages(text)?;
    let (first, ramps, receiver) = match &messages[..] {
        [first, list] if first.len() == 1 && list.len() > 3 && list.len() % 2 == 0 => {
            (first[0], one_after_another(list), "Max's line~")
        }
        _ if is_for_vline(&messages, text) => (0.0, scheduled(&messages), "Pure Data's vline~"),
        _ => return None,
    };
    let mut entry =
        Entry::foreign(name, draw(first, &ramps).finish(None, None), Some(TimeUnit::Seconds));
    entry.notes.push(format!("it is read as for {receiver}: targets, and times in milliseconds"));
    Some(Ok(vec![entry]))
}

/// The numbers between the commas. Each comma has white space after it, which no decimal comma has.
fn messages(text: &str) -> Option<Vec<Vec<f64>>> {
    let text = text.trim().trim_end_matches([';', '\\', ' ']);
    let numbers = |(index, message): (usize, &str)| {
        let words = message.trim().trim_end_matches('\\');
        let is_apart = index == 0 || message.starts_with(char::is_whitespace);
        let numbers = words.split_whitespace().take(2 * MAX_READ_POINTS + 2).map(plain);
        numbers.collect::<Option<Vec<f64>>>().filter(|_| is_apart && !words.contains('\n'))
    };
    let messages = text.split(',').take(MAX_READ_POINTS + 1).enumerate().map(numbers);
    messages
        .collect::<Option<Vec<_>>>()
        .filter(|messages| (2..=MAX_READ_POINTS).contains(&messages.len()))
}

/// Pairs alone are points, and so are lines that are all alike. A lone number cancels every ramp
/// before it, so it only makes sense at the start.
fn is_for_vline(messages: &[Vec<f64>], text: &str) -> bool {
    let all_have = |count: usize| messages.iter().all(|message| message.len() == count);
    (1..=3).contains(&messages[0].len())
        && messages[1..].iter().all(|message| (2..=3).contains(&message.len()))
        && !all_have(2)
        && !(all_have(3) && text.trim().contains('\n'))
}

fn one_after_another(list: &[f64]) -> Vec<Ramp> {
    let ramps = list.chunks_exact(2).scan(0.0, |now, pair| {
        let ramp = Ramp { target: pair[0], duration: pair[1].max(0.0), start: *now };
        *now += ramp.duration;
        Some(ramp)
    });
    ramps.collect()
}

/// A ramp cancels those that would start with it or later, but for a jump at its own start.
fn scheduled(messages: &[Vec<f64>]) -> Vec<Ramp> {
    let mut ramps: Vec<Ramp> = Vec::new();
    for message in messages {
        let [duration, start] = [1, 2].map(|at| message.get(at).map_or(0.0, |time| time.max(0.0)));
        ramps.truncate(ramps.partition_point(|old| {
            old.start < start || old.start == start && old.duration == 0.0 && duration > 0.0
        }));
        ramps.push(Ramp { target: message[0], duration, start });
    }
    ramps
}

fn draw(first: f64, ramps: &[Ramp]) -> Outline {
    let opening_jump = ramps.first().filter(|ramp| ramp.start == 0.0 && ramp.duration == 0.0);
    let mut outline = Outline::new(0.0, opening_jump.map_or(first, |jump| jump.target));
    for (index, &Ramp { target, duration, start }) in ramps.iter().enumerate() {
        let from = outline.end().y;
        outline.bend_to(start / 1e3, from, 0.0);
        // The next one takes over from wherever this one has got to.
        match ramps.get(index + 1).filter(|next| next.start < start + duration) {
            Some(next) => outline.bend_to(
                next.start / 1e3,
                blend(from, target, (next.start - start) / duration),
                0.0,
            ),
            None => outline.bend_to((start + duration) / 1e3, target, 0.0),
        }
    }
    outline
}
