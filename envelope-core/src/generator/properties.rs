//! Holds the block renderer, on every instruction set, to the plain recurrence.

use fearless_simd::Level;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::reference::Recurrence;
use crate::{Accelerando, Clock, Envelope, Generator, Morph, Point, Scaling, Segment};

const SAMPLES: usize = 6000;

/// Every level that this processor runs.
fn levels() -> Vec<Level> {
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_mut))]
    let mut levels = vec![Level::new(), Level::baseline()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [Level::new().as_sse4_2().map(Level::Sse4_2), Level::new().as_avx2().map(Level::Avx2)]
            .into_iter()
            .flatten(),
    );
    levels
}

fn segments() -> impl Strategy<Value = Segment> {
    prop_oneof![
        4 => (0.01..8.0).prop_map(Segment::Smoothing),
        1 => prop::sample::select(&[Segment::Smoothing(0.0), Segment::Smoothing(f64::INFINITY), Segment::Bend(0.0), Segment::Bend(1e-9)][..]),
        3 => (-64.0..64.0).prop_map(Segment::Bend),
        2 => (-4.0..4.0).prop_map(Segment::Bend),
    ]
}

/// Segments from a fraction of a sample to thousands.
fn envelopes() -> impl Strategy<Value = Envelope> {
    let steps = |exponents| prop::collection::vec((exponents, 0.0..1.0, segments()), 1..9);
    let steps = prop_oneof![3 => steps(-5.3..-1.3), 1 => steps(-5.3..-3.8)];
    (steps, prop::option::of(0..8_usize), prop::option::of(0..8_usize), any::<bool>()).prop_map(
        |(steps, stick, loop_point, jumps)| {
            let mut x = -0.01;
            let points = steps.iter().map(|&(exponent, y, segment)| {
                x += 10_f64.powf(exponent);
                Point { x, y, segment }
            });
            let envelope = Envelope::new(points)
                .unwrap()
                .with_stick(stick.map(|stick| stick % steps.len()))
                .unwrap();
            let looped = envelope.clone().with_loop_jumps(jumps).with_loop(loop_point).ok();
            looped.unwrap_or(envelope)
        },
    )
}

fn accelerandos() -> impl Strategy<Value = Accelerando> {
    let ramp = (-4.0..4.0_f64, -4.0..4.0_f64, 0.001..0.3);
    prop_oneof![
        Just(Accelerando::STEADY),
        ramp.prop_map(
            |(start, end, length)| Accelerando::new(start.exp2(), end.exp2(), length).unwrap()
        )
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn blocks_of_any_size_match_the_recurrence(
        envelope in envelopes(),
        accelerando in accelerandos(),
        ramp_start in prop_oneof![Just(0.0), 0.0..0.02],
        sample_rate in 8000.0..384_000.0_f64,
        blocks in prop::collection::vec(prop_oneof![1..40_usize, 1..3000_usize], 1..5),
        note_off in 0..SAMPLES,
    ) {
        let mut recurrence = Recurrence::new(&envelope, sample_rate);
        let travelled = |sample: usize| accelerando.travelled(sample as f64 / sample_rate - ramp_start);
        let expected: Vec<f64> = (0..SAMPLES).map(|sample| {
            if sample == note_off {
                recurrence.finish();
            }
            recurrence.next(travelled(sample + 1) - travelled(sample))
        }).collect();

        for level in levels() {
            let mut generator = Generator { level, ..Generator::new(sample_rate) };
            generator.reset_envelope(&envelope, Scaling::default(), None);
            let mut clock = Clock::new(accelerando, sample_rate.recip());
            clock.seek(-ramp_start);
            let mut out = vec![f32::NAN; SAMPLES];
            let (held, released) = out.split_at_mut(note_off);
            let mut sizes = blocks.iter().cycle();
            for mut part in [held, released] {
                while !part.is_empty() {
                    let block = part.split_off_mut(..part.len().min(*sizes.next().unwrap())).unwrap();
                    generator.render_warped(block, &clock);
                    clock.advance(block.len());
                }
                generator.finish();
            }
            for (sample, (&actual, expected)) in out.iter().zip(&expected).enumerate() {
                prop_assert!((f64::from(actual) - expected).abs() <= 1e-6, "{level:?}, sample {sample}: {actual} is not {expected}");
            }
        }
    }

    #[test]
    fn the_asymptotic_lookup_is_what_is_played(envelope in envelopes()) {
        let envelope = envelope.with_stick(None).unwrap();
        let mut generator = Generator::new(48_000.0);
        generator.reset_envelope(&envelope, Scaling::default(), None);
        let mut out = vec![0.0; (envelope.attack_duration() * 48_000.0) as usize];
        generator.render(&mut out);
        for (sample, &played) in out.iter().enumerate() {
            let x = envelope.first().x + (sample + 1) as f64 / 48_000.0;
            prop_assert!((f64::from(played) - envelope.lookup_asymptotic(x)).abs() <= 1e-6);
        }
    }

    #[test]
    fn no_sequence_of_calls_panics_or_leaves_the_finite_numbers(
        shapes in [envelopes(), envelopes()],
        calls in prop::collection::vec((0..20, prop_oneof![proptest::num::f64::ANY, -2.0..2.0, Just(0.0), Just(1e-300)]), 1..40),
    ) {
        let mut generator = Generator::new(48_000.0);
        let mut clock = Clock::new(Accelerando::new(0.1, 16.0, 0.01).unwrap(), 1.0 / 48_000.0);
        for (index, (call, number)) in calls.into_iter().enumerate() {
            let (shape, scaling) = (&shapes[index % 2], Scaling::default());
            let moved = shape.points().iter().map(|&point| Point { x: 2.0 * point.x, y: -point.y, ..point });
            let like = Envelope::new(moved).and_then(|like| like.with_stick(shape.stick())?.with_loop(shape.loop_point())).unwrap();
            let morph = Morph::new(shape, &like, number).unwrap();
            match call {
                0 => generator.set_envelope(shape, scaling.with_attack(number)),
                1 => generator.reset_envelope(shape, scaling.with_release(number), Some(number)),
                2 => generator.replace_envelope(shape),
                3 => generator.set_scaling(scaling.with_values(-number, number)),
                4 => generator.set_scaling(scaling.with_smoothing(number).with_attack(number)),
                5 => generator.run(),
                6 => prop_assert!(generator.finish().is_finite()),
                7 => generator.preempt(),
                8 => generator.idle(),
                9 => generator.set_target(number),
                10 => generator.set_value(number),
                11 => generator.set_rate(number),
                12 => generator.set_t60(number),
                13 => generator.set_preempt_duration(number),
                14 => generator.skip(number),
                15 => clock.seek(number),
                16 => generator.follow_morph(morph),
                17 => generator.join_morph(morph, scaling.with_attack(number), number, None),
                18 => generator.join_morph(morph, scaling, 0.001, Some(number)),
                _ => clock.configure(clock.accelerando(), number),
            }
            let mut out = [0.0; 70];
            generator.render_warped(&mut out[..index * 7 % 71], &clock);
            clock.advance(70);
            prop_assert!(out.iter().all(|sample| sample.is_finite()), "after call {index}");
        }
    }
}
