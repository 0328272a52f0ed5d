//! Seeded abuse of the debug bundles, which abort if the audio thread allocates or frees.

use std::thread;

use clap_host::{Built, Event, Events, Note, Parameter, Port, Processor, Setup};
use fastrand::Rng;

use crate::arbitrary::{event, state, transport};
use crate::support::*;

/// 64 voices, each at the largest gain, volume and output level, stay far below this.
const BOUND: f64 = 1e6;

/// `STICKPOINT_SEEDS=1000` makes a long run.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("STICKPOINT_SEEDS").map_or(8, |count| count.parse().unwrap())
}

fn play(processor: &mut Processor, setup: Setup, params: &[Parameter], random: &mut Rng) {
    let mut song = transport(random);
    for _ in 0..100 {
        let frames = random.usize(0..=setup.block).div_ceil(1 << random.u8(0..8));
        let mut times =
            Vec::from_iter((0..random.usize(..20).min(frames)).map(|_| random.usize(..frames)));
        times.sort();
        let events: Events = times.into_iter().map(|at| (at, event(random, params))).collect();
        for port in [Port::Main, Port::Sidechain] {
            processor.input(port).iter_mut().for_each(|it| it.fill_with(|| random.f32() - 0.5));
        }
        processor.process(frames, &events, Some(song)).unwrap();
        song = if random.u8(..10) == 0 {
            transport(random)
        } else {
            song.after(frames as f64 / setup.sample_rate)
        };

        assert!(processor.output().iter().all(|channel| peak(&channel[..frames]) < BOUND));
        let times = Vec::from_iter(processor.sent().map(|(frame, _)| frame));
        assert!(times.is_sorted() && times.iter().all(|&at| at < frames), "{times:?}");
    }
}

#[test]
fn random_events_and_concurrent_state_loads_leave_a_working_plugin() {
    for (seed, built) in seeds().flat_map(|seed| Built::BOTH.map(|built| (seed, built))) {
        println!("seed {seed}, {built:?}");
        let mut random = Rng::with_seed(seed);
        let setup = Setup {
            sample_rate: [8e3, 44.1e3, 96e3, 384e3][seed as usize % 4],
            block: 8192,
            channels: random.u32(1..=2),
            sidechain: None,
            in_place: random.bool(),
        };
        let mut player = built.start_with(&state(&mut random), setup);
        let (params, mut audio_random) = (player.plugin.parameters().unwrap(), random.fork());
        thread::scope(|scope| {
            let audio =
                scope.spawn(|| play(&mut player.processor, setup, &params, &mut audio_random));
            while !audio.is_finished() {
                // With the parameters as they are, or the automation would not get far.
                let envelopes = state(&mut random).envelopes().unwrap().to_owned();
                let project = player.plugin.save().unwrap().with_envelopes(envelopes);
                player.plugin.restore(&project).unwrap();
                player.plugin.idle();
                thread::sleep(std::time::Duration::from_millis(2));
            }
        });

        player.plugin.restore(&exact(gate(0.01))).unwrap();
        let pedals_up = (0xb0..=0xbf).map(|status| (0, Event::Midi([status, 64, 0])));
        let events = Vec::from_iter(pedals_up.chain([off(0, Note::ANY)]));
        let second = setup.sample_rate as usize;
        assert_eq!(peak(&player.left(second, &events)[second / 2..]), 0.0, "a note hangs");
        assert!(peak(&player.left(second / 10, &[on(0, A4)])) > 0.1, "it no longer plays");
    }
}

#[test]
fn input_that_is_not_a_number_does_not_poison_later_audio() {
    let mut player = Built::Effect.start(&crate::repeatable::busy().with("amp0", 0.5));
    let poison = |_, _, frame| [0.5, f32::NAN, f32::INFINITY][frame % 3];
    player.play(1000, &[on(0, A4)], poison).unwrap();
    assert!(peak(&player.left(SECOND, &[])[BEAT..]) > 0.1);
}
