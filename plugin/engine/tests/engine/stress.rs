//! Random projects. `STICKPOINT_STRESS=5000` runs that many of each in place of a few.

use envelope_core::{Envelope, Moves, Point, Segment, Tie};
use fearless_simd::Level;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use stickpoint_sound::{Cue, Cues, Role};

use crate::rig::*;

/// One thing that a host or a user does, and the samples that follow it.
#[derive(Clone, Debug)]
pub enum Step {
    Send(Event),
    Automate(Param, f64),
    Load(Box<Document>),
    Report(Transport),
    Reset,
}

pub const SLOT_PARAMS: [Param; 8] = {
    use Param::*;
    [Slot, MorphSlot, Morph, Morph, Macro1, Macro2, Macro3, Macro4]
};

pub fn config() -> ProptestConfig {
    let cases = std::env::var("STICKPOINT_STRESS").map_or(60, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_shrink_iters: 1500,
        ..ProptestConfig::default()
    }
}

/// Segments from `10^shortest` to a tenth long.
pub fn documents(shortest: f64) -> impl Strategy<Value = Document> + Clone {
    let segment = prop_oneof![
        (0.0..4.0).prop_map(Segment::Smoothing),
        (-9.0..9.0).prop_map(Segment::Bend),
        Just(Segment::Smoothing(0.0)),
        Just(Segment::Smoothing(f64::INFINITY))
    ];
    let lane =
        (prop::collection::vec((shortest..-1.0, 0.0..=1.0, segment), 1..7), 0..8_usize, 0..8_usize)
            .prop_map(|(steps, stick, loop_point)| {
                let mut x = 0.0;
                let plain = Envelope::new(steps.into_iter().map(
                    |(exponent, y, segment): (f64, f64, Segment)| {
                        x += 10_f64.powf(exponent);
                        Point { x, y, segment }
                    },
                ))
                .unwrap();
                let stuck = plain.clone().with_stick(Some(stick)).unwrap_or(plain);
                stuck.clone().with_loop(Some(loop_point)).unwrap_or(stuck)
            });
    let lane =
        (lane, any::<[bool; 4]>()).prop_map(|(lane, [restarts, jumps, rings_out, is_steady])| {
            lane.with_restarts(restarts)
                .with_loop_jumps(jumps)
                .with_rings_out(rings_out)
                .with_steady(is_steady)
        });
    let tie =
        (0..Tie::MACROS, prop::sample::select(&Moves::ALL[..]), [0..8_usize, 0..8], -1.0..=1.0);
    let lane = (lane, prop::collection::vec(tie, 0..3)).prop_map(|(lane, ties)| {
        let ties = Vec::from_iter(ties.into_iter().map(|(macro_index, moves, ends, amount)| {
            let [one, other] = ends.map(|end| end % lane.points().len());
            Tie { macro_index, moves, first: one.min(other), last: one.max(other), amount }
        }));
        lane.with_ties(ties).unwrap()
    });
    let slots = prop::array::uniform2(prop::collection::vec(
        prop::option::weighted(0.8, lane),
        Lane::ALL.len(),
    ));
    (slots, 0.5..2.0).prop_map(|(drawn, stretch)| {
        let mut document = Document::default();
        // Slots 1 and 2 are alike, 3 and 4, and so on; the last is empty.
        for &slot in &SlotId::ALL[..11] {
            for (lane, envelope) in Lane::ALL.into_iter().zip(&drawn[slot.index() / 2 % 2]) {
                let vary = |envelope: &Envelope| match slot.index() % 2 {
                    0 => envelope.clone(),
                    _ => varied(envelope, stretch),
                };
                document[slot][lane] = envelope.as_ref().map(vary);
            }
        }
        document
    })
}

pub fn varied(envelope: &Envelope, stretch: f64) -> Envelope {
    let points = envelope.points().iter().map(|&point| Point {
        x: point.x * stretch,
        y: 1.0 - point.y,
        ..point
    });
    let marked = Envelope::new(points).unwrap().with_stick(envelope.stick()).unwrap();
    let tied = marked.with_ties(envelope.ties().to_vec()).unwrap();
    tied.with_loop(envelope.loop_point()).unwrap().with_loop_jumps(envelope.loop_jumps())
}

/// As [`documents`], with own values and with short cues in the song's first beats.
pub fn songs(shortest: f64) -> impl Strategy<Value = Document> {
    let slot = || prop::sample::select(&SlotId::ALL[..4]);
    let ownable = Param::ALL.iter().copied().filter(|it| it.is(Role::Ownable) && is_tame(it));
    let value = (slot(), prop::sample::select(ownable.collect::<Vec<_>>()), 0.0..=1.0);
    let cue = (slot(), 0.0..1.5, shortest..0.0, prop::option::of(1.0..4.0));
    let parts = (
        documents(shortest),
        prop::collection::vec(value, 0..30),
        prop::collection::vec(cue, 0..4),
    );
    parts.prop_map(|(mut document, values, cues)| {
        for (slot, param, position) in values {
            document[slot].own.set(param, Some(param.spec().denormalize(position)));
        }
        let cues = cues.into_iter().filter_map(|(slot, start, exponent, times)| {
            let beats = 10_f64.powf(exponent);
            Cue::new(slot, start..start + beats, times.map(|times| times * beats)).ok()
        });
        document.cues = Cues::new(cues).unwrap();
        document
    })
}

/// Resonance and gain stay put, so that -80 dB is of a normal level. FM stays shallow: a phase that
/// turns back on a saw's edge makes a whole step of one rounding.
fn is_tame(param: &Param) -> bool {
    use Param::*;
    !matches!(param, Gain | FilterResonance | Fm0 | Fm1 | FmRatio)
}

pub fn events(number: BoxedStrategy<f32>) -> impl Strategy<Value = Event> {
    let note = || {
        (
            prop::option::weighted(0.9, 0..2_u8),
            prop::option::weighted(0.9, 55..65_u8),
            prop::option::of(0..4),
        )
            .prop_map(|(channel, key, id)| Note { channel, key, id })
    };
    let other = (
        note(),
        number.clone(),
        0..2_u8,
        prop::sample::select(&[1, 64, 64, 120, 121, 123][..]),
        prop::sample::select(Param::ALL),
    );
    prop_oneof![
        4 => (note(), number).prop_map(|(note, velocity)| Event::NoteOn { note, velocity }),
        2 => note().prop_map(|note| Event::NoteOff { note }),
        2 => other.prop_flat_map(|(note, value, channel, number, param)| prop::sample::select(vec![
            Event::Choke { note },
            Event::PitchBend { channel, amount: value },
            Event::Controller { channel, number, value },
            Event::Tuning { note, semitones: value },
            Event::Volume { note, gain: value },
            Event::Pan { note, pan: value },
            Event::Pressure { note, amount: value },
            Event::Modulation { id: note.id.unwrap_or(0), param, offset: value },
        ])),
    ]
}

pub fn automation(params: Vec<Param>) -> impl Strategy<Value = Step> {
    let position = prop_oneof![3 => 0.0..=1.0, 1 => Just(0.0), 1 => Just(1.0)];
    (prop::sample::select(params), position)
        .prop_map(|(param, position)| Step::Automate(param, param.spec().denormalize(position)))
}

fn wild_steps() -> impl Strategy<Value = Step> {
    let number = || prop::option::of(prop_oneof![4 => -8.0..400.0, 1 => proptest::num::f64::ANY]);
    let transport = (
        any::<bool>(),
        [(); 6].map(|()| number()),
        prop::option::of(prop_oneof![-2..99, any::<i32>()]),
    );
    prop_oneof![
        30 => events(prop_oneof![4 => 0.0..1.0_f32, 1 => proptest::num::f32::ANY].boxed()).prop_map(Step::Send),
        30 => automation(Param::ALL.to_vec()),
        10 => automation(SLOT_PARAMS.to_vec()),
        6 => songs(-9.0).prop_map(|document| Step::Load(document.into())),
        6 => transport.prop_map(|(is_playing, [tempo, step, position, beats_per_bar, into_bar, end], bar_number)| {
            let (tempo_step, loop_range) = (step.unwrap_or(0.0) / 1000.0, position.zip(end));
            let bar_start = position.zip(into_bar).map(|(position, into)| position - into / 100.0);
            Step::Report(Transport { is_playing, tempo, tempo_step, position, beats_per_bar, bar_start, bar_number, loop_range })
        }),
        1 => Just(Step::Reset),
    ]
}

/// What a musician's project holds.
pub fn projects() -> impl Strategy<Value = (Product, Vec<(Step, usize)>)> {
    let steps = prop_oneof![
        10 => events((0.0..1.0_f32).boxed()).prop_map(Step::Send),
        10 => automation(Param::ALL.iter().copied().filter(is_tame).collect()),
        4 => automation(SLOT_PARAMS.to_vec()),
        1 => songs(-3.0).prop_map(|document| Step::Load(document.into())),
    ];
    (
        prop::sample::select(&Product::ALL[..]),
        songs(-3.0),
        prop::collection::vec((steps, 0..1500_usize), 40),
    )
        .prop_map(|(product, document, mut steps)| {
            steps.splice(
                ..0,
                [Step::Load(document.into()), Step::Automate(Param::Fm1, 0.5)]
                    .map(|step| (step, 0)),
            );
            (product, steps)
        })
}

pub fn perform(rig: &mut Rig, steps: &[(Step, usize)]) -> Vec<f32> {
    let mut out = Vec::new();
    for (step, samples) in steps {
        let mut events = Vec::new();
        match step.clone() {
            Step::Send(event) => events.push((0, event)),
            Step::Automate(param, value) => rig.set_value(param, value),
            Step::Load(document) => rig.load(*document),
            Step::Report(transport) => rig.transport = Box::new(move |_| transport),
            Step::Reset => nice_assert_no_alloc::assert_no_alloc(|| rig.engine.reset()),
        }
        out.extend(rig.play(*samples, &events));
    }
    out
}

pub fn studio(product: Product, level: Level, block: usize) -> Rig {
    let input = Box::new(|at| 0.3 * sine(220.0)(at) + 0.2 * sine(1234.0)(at) * sine(3.0)(at));
    let mut rig = Rig::new(product, RATE, level).fed(input).playing_from(0.0);
    rig.block = block;
    rig
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn anything_gives_bounded_audio_and_no_hung_voice(
        product in prop::sample::select(&Product::ALL[..]),
        sample_rate in prop_oneof![8000.0..384_000.0, Just(8000.0), Just(384_000.0)],
        steps in prop::collection::vec((wild_steps(), prop_oneof![2 => Just(0), 8 => 0..300_usize, 1 => 0..=8192_usize]), 150),
    ) {
        let input = Box::new(|at| [f32::NAN, f32::NEG_INFINITY].get(at % 5003).copied().unwrap_or(sine(440.0)(at)));
        let mut rig = Rig::new(product, sample_rate, Level::new()).fed(input);
        rig.block = 8192;
        rig.load(rig.document.clone());
        let out = perform(&mut rig, &steps);
        // Gains of 2, 4 and +24 dB on a resonance of 12 give about 1,500 for each voice.
        prop_assert!(out.iter().all(|sample| sample.abs() < 2000.0), "{}", peak(&out));
        prop_assert!(rig.outputs.is_sorted_by_key(|(at, _)| *at));

        // Up with every key and pedal. At the default speeds, no release is longer than a second.
        rig.settings = Settings::default();
        let mut document = rig.document.clone();
        document.cues = Cues::default();
        SlotId::ALL.into_iter().for_each(|slot| document[slot].own = Default::default());
        rig.load(document);
        rig.set("speed", "16");
        let lifts = [0, 1].map(|channel| [64, 123].map(|number| (0, Event::Controller { channel, number, value: 0.0 })));
        rig.play(sample_rate as usize * 3 / 4, lifts.as_flattened());
        prop_assert_ne!(rig.status, Status::Active);
    }

    #[test]
    fn a_project_repeats_exactly_and_sounds_the_same_at_any_block_size((product, steps) in projects(), block in 1..700_usize) {
        let mut rig = studio(product, Level::new(), 8192);
        let out = perform(&mut rig, &steps);
        (rig.now, rig.settings) = (0, Settings::default());
        rig.engine.reset();
        rig.set("gain", "0");
        let again = perform(&mut rig, &steps);
        let first = out.iter().zip(&again).position(|(a, b)| a != b);
        prop_assert!(first.is_none(), "{} dB from sample {first:?}", decibels(difference(&out, &again)));
        let other = perform(&mut studio(product, Level::new(), block), &steps);
        let (error, first) = (difference(&out, &other), out.iter().zip(&other).position(|(a, b)| (a - b).abs() >= 1e-4));
        prop_assert!(error < 1e-4, "{} dB from sample {first:?}", decibels(error));
    }
}

#[test]
fn a_long_saw_with_a_moving_pitch_keeps_its_phase_at_any_block_size() {
    for lane in ["(0,.5)|:(.1,.52,bend:1)(.2,.48)|", "(0,0)(20,1,3)"] {
        let play = |block| {
            let rig = studio(Product::Instrument, Level::new(), block).with("accel_end", "1.5");
            rig.lane(Lane::Freq, lane).play(20 * RATE as usize, &[(77, on(69))])
        };
        assert_within(difference(&play(4096), &play(37)), 0.0, 1e-4);
    }
}

#[test]
fn every_instruction_set_sounds_the_same() {
    let levels: Vec<_> =
        stickpoint_engine::vectors::available().iter().map(|set| set.level).collect();
    let chord: Vec<_> = (0..21).map(|index| (index * 37, on(40 + 4 * index as u8))).collect();
    for product in Product::ALL {
        for wave in ["sine", "triangle", "saw", "square", "noise"] {
            let play = |level| {
                let rig = studio(product, level, 100)
                    .with("wave", wave)
                    .with("accel_end", "3")
                    .with("filter_resonance", "50");
                rig.lane(Lane::Freq, "(0,.3)(.05,.6)")
                    .lane(Lane::Filter, "(0,1)(.1,.4,bend:2)")
                    .lane(Lane::Pan, "(0,.1)(.1,.9)")
                    .lane(Lane::Noise, "(0,.5)(.01,0)")
                    .lane(Lane::Fm, "(0,.2)(.1,0)")
                    .play(2400, &chord)
            };
            let widest = play(Level::new());
            assert!(peak(&widest) > 0.1);
            levels
                .iter()
                .for_each(|&level| assert_within(difference(&widest, &play(level)), 0.0, 1e-4));
        }
    }
}

#[test]
fn a_tiny_loop_at_top_speed_renders_in_every_voice() {
    // Walking through every pass would take 10¹² steps.
    let tiny = "(0,0)|:(1e-12,1)(2e-12,.5)|(.01,0)";
    let rig = instrument().lane(Lane::Amp, tiny).lane(Lane::Freq, tiny).lane(Lane::Filter, tiny);
    let out = rig
        .with("accel_start", "16")
        .with("amp_attack", "1/16")
        .play(480, &(0..64).map(|key| (0, on(key + 30))).collect::<Vec<_>>());
    assert!((0.01..64.0).contains(&peak(&out)));
}

#[test]
fn the_allocator_fails_a_test_that_allocates() {
    if std::env::var_os("STICKPOINT_ALLOCATE").is_some() {
        return nice_assert_no_alloc::assert_no_alloc(|| {
            drop(std::hint::black_box(vec![0_u8; 64]))
        });
    }
    let mut this_test = std::process::Command::new(std::env::current_exe().unwrap());
    let output =
        this_test.arg("the_allocator_fails").env("STICKPOINT_ALLOCATE", "1").output().unwrap();
    assert_eq!(output.status.success(), !cfg!(debug_assertions));
}
