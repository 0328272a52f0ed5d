use stickpoint_sound::{Document, Lane, Param, Product, SlotId, TimeUnit};

use super::{INSTRUMENT, entries, envelope};
use crate::import::{
    Arrangement, ExportFormat, Target, arrange, export, export_entries, named_lanes,
};

const HERTZ: &str = "time (s),frequency (Hz)\n0,220\n0.5,880\n1,440";

const EFFECT: Target = Target { product: Product::Effect, ..INSTRUMENT };

#[track_caller]
fn assert_lane(arrangement: &Arrangement, lane: Lane, ys: &[f64], values: &[(Param, f64)]) {
    let [(SlotId::FIRST, found, envelope)] = &arrangement.lanes[..] else {
        panic!("{arrangement:?}")
    };
    let is_near = |a: f64, b: f64| (a - b).abs() < 1e-9;
    let has = |&(param, value): &(Param, f64)| {
        arrangement.values.iter().any(|set| set.0 == param && is_near(set.1, value))
    };
    assert!(
        (*found, envelope.points().len()) == (lane, ys.len())
            && envelope.points().iter().zip(ys).all(|(point, &y)| is_near(point.y, y))
            && values.iter().all(has),
        "{arrangement:?}"
    );
}

#[test]
fn hertz_become_a_pitch_or_a_cutoff_with_its_range() {
    let ys = [0.0, 1.0, 0.5];
    assert_lane(
        &arrange(&entries(HERTZ), &EFFECT),
        Lane::Freq,
        &ys,
        &[(Param::Freq0, -12.0), (Param::Freq1, 12.0)],
    );
    // A3 is three semitones below C4.
    assert_lane(
        &arrange(&entries(HERTZ), &INSTRUMENT),
        Lane::Freq,
        &ys,
        &[(Param::Freq0, -3.0), (Param::Freq1, 21.0)],
    );
    let cutoff = entries(&HERTZ.replace("frequency", "cutoff"));
    assert_lane(
        &arrange(&cutoff, &EFFECT),
        Lane::Filter,
        &ys,
        &[(Param::Filter0, 220.0), (Param::Filter1, 880.0)],
    );
}

#[test]
fn a_pitch_is_held_where_a_tracker_found_none_and_cents_are_converted() {
    let tracked = arrange(&entries("time,f0\n0,0\n1,100\n2,400\n3,0"), &EFFECT);
    assert_lane(&tracked, Lane::Freq, &[0.0, 0.0, 1.0, 1.0], &[(Param::Freq1, 12.0)]);
    let cents = arrange(&entries("time,bend (cents)\n0,-50\n1,150\n2,0"), &EFFECT);
    assert_lane(
        &cents,
        Lane::Freq,
        &[0.0, 1.0, 0.25],
        &[(Param::Freq0, -0.5), (Param::Freq1, 1.5)],
    );
}

#[test]
fn an_exponential_sweep_is_straight_on_the_filter_lane() {
    let sweep = arrange(
        &entries(r"Env([200, 3200], 1, \exp)"),
        &Target { lane: Some(Lane::Filter), ..EFFECT },
    );
    assert_eq!(sweep.lanes[0].2, envelope("(0, 0, bend:0) (1, 1)"));
}

#[test]
fn nothing_in_the_amp_lane_passes_its_top() {
    for (file, ys) in [
        (HERTZ, [0.25, 1.0, 0.5]),
        ("time,level (dB)\n0,40\n1,80\n2,60", [0.01, 1.0, 0.1]),
        ("0,0\n1,127\n2,63.5", [0.0, 1.0, 0.5]),
        ("(0, -1) (1, 1) (2, 0)", [0.0, 1.0, 0.5]),
        ("(0, 0.1) (1, 0.3) (2, 0.2)", [0.1, 0.3, 0.2]),
    ] {
        let arrangement = arrange(&entries(file), &Target { lane: Some(Lane::Amp), ..EFFECT });
        assert_lane(&arrangement, Lane::Amp, &ys, &[]);
        assert!(arrangement.values.iter().all(|(param, _)| *param == Param::TimeUnit));
    }
}

#[test]
fn the_time_unit_is_taken_over_or_converted() {
    let beats = entries("beats,value\n0,0\n3,1");
    assert_eq!(arrange(&beats, &EFFECT).values, [(Param::TimeUnit, 1.0)]);
    let kept =
        arrange(&beats, &Target { time_unit: Some(TimeUnit::Seconds), tempo: 90.0, ..EFFECT });
    assert_eq!((kept.lanes[0].2.last().x, kept.values.len()), (2.0, 0));
}

#[test]
fn several_shapes_fill_the_slots_that_are_left() {
    let target = Target { slot: SlotId::ALL[10], ..EFFECT };
    let Arrangement { lanes, notes, .. } =
        arrange(&entries("Env.perc; Env.sine; Env.linen"), &target);
    assert!(
        lanes
            .iter()
            .map(|(slot, lane, _)| (slot.number(), *lane))
            .eq([(11, Lane::Amp), (12, Lane::Amp)])
    );
    assert_eq!(notes, ["the slots end at 12, so 1 of the envelopes are left out"]);
}

#[test]
fn exported_slots_come_back_to_their_places() {
    let mut document = Document::default();
    document[Lane::Freq] = Some(envelope("(0, -0.25) (1, 1.5) restarts"));
    document[SlotId::ALL[6]][Lane::Amp] = Some(envelope("(0, 1) |: (1, 0) | loop_jumps"));
    document[SlotId::ALL[11]][Lane::Filter] = Some(envelope("(0, 0.5)"));
    for format in [ExportFormat::Json, ExportFormat::Scorefile] {
        let lanes = named_lanes(&document);
        let text = export(format, lanes.iter().map(|(name, envelope)| (&**name, *envelope)));
        let mut again = Document::default();
        for (slot, lane, envelope) in
            arrange(&entries(&text), &Target { slot: SlotId::ALL[3], ..EFFECT }).lanes
        {
            again[slot][lane] = Some(envelope);
        }
        assert_eq!(again, document);
    }
}

#[test]
fn in_the_editor_a_cycle_is_looped_and_our_own_stays() {
    let drawn = |file: &str| entries(file).remove(0).with_lines().as_drawn().envelope.unwrap();
    let lfo = r#"{"num_points": 2, "points": [0, 0, 1, 1], "powers": [0, 0]}"#;
    assert_eq!(drawn(lfo), envelope("(0, 1, bend:0) |: (1, 0) | restarts loop_jumps"));
    assert_eq!(drawn("0,0\n1,1"), envelope("(0, 0, bend:0) (1, 1) restarts loop_jumps"));
    assert_eq!(drawn("(0, 0) (1, 1)"), envelope("(0, 0) (1, 1)"));
}

#[test]
fn ties_follow_their_lane_and_its_scale() {
    let lane = "(0, 0) (1, 4) (2, 2) macro1:time(1, 2, 1.5) macro3:level(2, 2, -1)";
    let pasted = Vec::from_iter(entries(lane).into_iter().map(|it| it.with_lines().as_drawn()));
    let target = Target { time_unit: Some(TimeUnit::Beats), ..INSTRUMENT };
    let scaled = "(0, 0) (1, 1) (2, 0.5) macro1:time(1, 2, 1.5) macro3:level(2, 2, -0.25)";
    assert_eq!(arrange(&pasted, &target).lanes[0].2, envelope(scaled));
    for format in ExportFormat::ALL {
        let again = entries(&export_entries(format, &pasted)).remove(0).envelope.unwrap();
        assert_eq!(again.ties() == envelope(lane).ties(), format.holds_ties());
    }
}
