//! Random legal sequences of calls, to several instances of both plugins in both formats at once.
//!
//! `STICKPOINT_SEQUENCES=10000` makes a long run, and `STICKPOINT_FIRST_SEED` repeats a failure. The
//! calls follow from the seed; how the threads interleave does not.

mod audio;
mod format;
mod track;

use clap_host::{Built, Offer};
use fastrand::Rng;

use self::track::{AnyTrack, Track};
use crate::watch::{Resources, Turn};

const STEPS: usize = 40;
const MOST_TRACKS: usize = 3;
/// An editor costs as much as many sequences, so only one sequence in so many has any.
const EDITOR_PERIOD: u64 = 25;
/// Mesa's EGL keeps a few KiB for each opening. Sequences without one keep nothing.
const KIB_PER_EDITOR_SEQUENCE: u64 = 8;

fn new_track(random: &mut Rng) -> Box<dyn AnyTrack> {
    let (built, offer) = (pick(random, Built::BOTH), pick(random, Offer::ALL));
    match random.bool() {
        true => Box::new(Track::<clap_host::Plugin>::new(built, offer)),
        false => Box::new(Track::<vst3_host::Plugin>::new(built, offer)),
    }
}

fn pick<T, const N: usize>(random: &mut Rng, choices: [T; N]) -> T {
    random.choice(choices).unwrap()
}

fn run(seed: u64, window: u32) {
    let mut random = Rng::with_seed(seed);
    let window = seed.is_multiple_of(EDITOR_PERIOD).then_some(window);
    let mut tracks = vec![new_track(&mut random)];
    for _ in 0..STEPS {
        let index = random.usize(..tracks.len());
        match random.u8(..30) {
            0 | 1 if tracks.len() < MOST_TRACKS => tracks.push(new_track(&mut random)),
            2 if tracks.len() > 1 => drop(tracks.remove(index)),
            _ => tracks[index].step(&mut random, window),
        }
    }
    tracks.iter_mut().for_each(|track| track.check_that_all_agree(&mut random));
    random.shuffle(&mut tracks);
    tracks[0].check_that_it_plays();
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

#[test]
fn legal_sequences_end_in_agreement_without_a_crash_a_panic_a_hang_or_a_leak() {
    let turn = Turn::take();
    let window = turn.desktop.window(0, (1280, 900));
    // Each library, with its tables and what it loads for its editor, stays from its first use on.
    for built in Built::BOTH {
        Track::<clap_host::Plugin>::new(built, Offer::Everything).check_that_it_plays();
        Track::<vst3_host::Plugin>::new(built, Offer::Everything).check_that_it_plays();
        crate::editors::show(&mut built.load(), &turn.desktop, 1280);
        let mut vst3: vst3_host::Plugin = built.load_in(Offer::Everything);
        crate::editors::show(&mut vst3, &turn.desktop, 1280);
    }
    let before = Resources::now();
    let (first, count) =
        (setting("STICKPOINT_FIRST_SEED", 0), setting("STICKPOINT_SEQUENCES", 100));
    for seed in first..first + count {
        println!("seed {seed}");
        turn.report(format!("seed {seed}"));
        run(seed, window);
    }
    let kept = (count / EDITOR_PERIOD * KIB_PER_EDITOR_SEQUENCE) as usize;
    Resources { heap_kib: before.heap_kib + kept, ..before }.assert_no_growth();
}
