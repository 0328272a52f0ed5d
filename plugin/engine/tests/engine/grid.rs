//! Where the transport's triggers fall: bars, swing and the offset.

use crate::rig::*;

/// What a host says of its bars.
#[derive(Clone, Copy, Debug)]
enum Telling {
    All,
    NoNumber,
    OnlyMeter,
    /// The start and the number are always 0.
    Zeroes,
}

const TELLINGS: [Telling; 4] =
    [Telling::All, Telling::NoNumber, Telling::OnlyMeter, Telling::Zeroes];

/// Plays at 120 bpm from `beat` through bars of these lengths. The last goes on.
fn song(rig: Rig, bars: &'static [f64], beat: f64, telling: Telling) -> Rig {
    rig.hosted(move |at| {
        let position = beat + at as f64 / BEAT as f64;
        let length = |number: usize| bars[number.min(bars.len() - 1)];
        let (mut number, mut start) = (0, 0.0);
        while start + length(number) <= position {
            (number, start) = (number + 1, start + length(number));
        }
        let (bar_start, bar_number) = match telling {
            Telling::All => (Some(start), Some(number as i32)),
            Telling::NoNumber => (Some(start), None),
            Telling::OnlyMeter => (None, None),
            Telling::Zeroes => (Some(0.0), Some(0)),
        };
        Transport {
            beats_per_bar: Some(length(number)),
            bar_start,
            bar_number,
            ..playing(120.0, position)
        }
    })
}

fn ticking(rate: &str, grid: &str) -> Rig {
    effect(TICK).with("trigger", "transport").with("trigger_rate", rate).with("trigger_grid", grid)
}

fn beats(mut rig: Rig, length: f64) -> Vec<f64> {
    rig.block = 701;
    let out = rig.play((length * BEAT as f64) as usize, &[]);
    rises(&out).iter().map(|&at| at as f64 / BEAT as f64).collect()
}

#[test]
fn the_grid_follows_the_song_or_its_bars_whatever_the_host_tells() {
    let cases: [(&[f64], _, _, _, &[f64]); 6] = [
        (&[4.0, 2.0, 4.0], "1/1", "song", 10.0, &[0.0, 4.0, 8.0]),
        (&[4.0, 2.0, 4.0], "1/1", "bar", 14.0, &[0.0, 4.0, 6.0, 10.0]),
        (&[3.5], "1/4", "bar", 7.0, &[0.0, 1.0, 2.0, 3.0, 3.5, 4.5, 5.5, 6.5]),
        (&[3.0], "1/1", "bar", 7.0, &[0.0, 3.0, 6.0]),
        (&[4.0, 2.0, 3.0, 3.5], "2/1", "bar", 14.0, &[0.0, 6.0, 12.5]),
        (&[3.0, 5.0], "1/2", "bar", 9.0, &[0.0, 2.0, 3.0, 5.0, 7.0, 8.0]),
    ];
    for telling in TELLINGS {
        for (bars, rate, grid, length, expected) in cases {
            assert_eq!(
                beats(song(ticking(rate, grid), bars, 0.0, telling), length),
                expected,
                "{telling:?}"
            );
        }
    }
}

#[test]
fn a_start_after_an_odd_bar_finds_the_bar_lines() {
    for telling in [Telling::All, Telling::NoNumber] {
        assert_eq!(
            beats(song(ticking("1/1", "bar"), &[4.0, 2.0, 4.0], 11.0, telling), 8.0),
            [3.0, 7.0]
        );
        // Bars 0, 2 and 4 start at beats 0, 6 and 14.
        assert_eq!(beats(song(ticking("2/1", "bar"), &[4.0, 2.0, 4.0], 7.0, telling), 8.0), [7.0]);
    }
}

#[test]
fn swing_moves_every_second_trigger() {
    let swung = |grid, swing, bars| {
        song(ticking("1/8", grid).with("swing", swing), bars, 0.0, Telling::All)
    };
    assert_eq!(beats(swung("song", "62.5", &[2.0]), 2.0), [0.0, 0.625, 1.0, 1.625]);
    assert_eq!(beats(swung("song", "25", &[2.0]), 2.0), [0.0, 0.25, 1.0, 1.25]);
    // In 3/8 the last eighth has no partner, and the pairs begin anew.
    assert_eq!(beats(swung("bar", "75", &[1.5]), 3.0), [0.0, 0.75, 1.0, 1.5, 2.25, 2.5]);
}

#[test]
fn automating_the_swing_and_the_offset_neither_doubles_nor_drops_a_trigger() {
    let mut rig = ticking("1/8", "song").lane(Lane::Amp, "(0,1)(.2,1,0)(.201,0)").playing_from(0.0);
    for step in 0..390 {
        rig.set_value(Param::Swing, [0.4, 0.6][step % 2]);
        rig.set_value(Param::TriggerOffset, [20.0, 0.0, -10.0][step % 3]);
        rig.play(BEAT / 100, &[]);
    }
    // The pass before the song's start, which the first offset joins, and eight eighths.
    assert_eq!(rig.monitor.triggers(), 9);
}

#[test]
fn the_offset_moves_the_transport_either_way() {
    for (offset, shift) in [("31.25", 0.0625), ("-62.5", -0.125)] {
        let rig = song(
            ticking("1/1", "bar").with("trigger_offset", offset),
            &[4.0, 2.0, 3.0],
            1.0,
            Telling::All,
        );
        assert_eq!(beats(rig, 9.0), [3.0, 5.0, 8.0].map(|beat| beat + shift));
    }
}

#[test]
fn the_offset_makes_notes_and_audio_later_with_their_releases() {
    for (trigger, offset, lookahead, shift) in [
        ("midi", "10", "0", 480),
        ("midi", "-10", "0", 0),
        ("midi", "-5", "20", 720),
        ("sidechain", "10", "0", 480),
        ("sidechain", "-10", "0", 0),
    ] {
        let rig =
            effect(HELD).with("trigger", trigger).with("trigger_hold", "1").with("output", "amp");
        let mut rig = rig.with("trigger_offset", offset).with("lookahead", lookahead);
        rig.sidechain = Box::new(|at| f32::from((100..252).contains(&at)));
        let out = rig.play(2000, &[(100, on(60)), (300, off(60))]);
        assert_eq!(held_span(&out), Some((100 + shift, 299 + shift)), "{trigger} by {offset}");
    }
}

#[test]
fn a_song_scope_ramp_starts_at_its_bar_across_changes_of_meter() {
    // Bar 4 starts at beat 9. Two beats later the speed has been 1 + u/4 up to u = 4 (√e - 1).
    let expected = 0.5_f64.exp() - 1.0;
    let check = |bars, from: f64, telling| {
        let rig = effect("(0,0)(4,1,bend:0)").with("time_unit", "beats").with("accel_end", "2");
        let rig = rig.with("accel_scope", "song").with("accel_bar", "4");
        let (mut rig, start) = (song(rig, bars, from, telling), from.max(9.0));
        let before = ((start - from) * BEAT as f64) as usize;
        let out = rig.play(((11.0 - from) * BEAT as f64) as usize, &[(before, on(60))]);
        assert_within(out[out.len() - 1], expected - (((start - 9.0) / 4.0).exp() - 1.0), 1e-4);
    };
    for telling in TELLINGS {
        check(&[4.0, 2.0, 3.0, 1.0, 4.0], 0.0, telling);
    }
    // Playback starts within the ramp, after changes that were never played.
    check(&[4.0, 4.0, 1.0], 10.0, Telling::All);
    check(&[4.0, 2.0, 3.0, 1.0], 10.0, Telling::All);
}
