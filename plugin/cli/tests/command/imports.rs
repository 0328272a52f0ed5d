//! Other people's files, played.

use std::fs::{self, File};

use crate::{Desk, frequency};

const HERTZ: &str = "time (s),frequency (Hz)\n0,220\n0.5,220\n0.5,880\n1,880\n";

#[test]
fn a_table_has_lines_only_when_asked() {
    let desk = Desk::new();
    desk.put("rise.csv", "0,0\n1,1");
    desk.put_constant("in.wav", 1, 16);
    assert_eq!(
        desk.succeed("convert rise.csv --to scorefile --lines"),
        "envelope rise = [(0, 0, bend:0) (1, 1)];\n"
    );
    for (option, gain) in [("", 1.0 - 10_f32.powf(-1.2)), (" --lines", 0.5)] {
        assert!(
            (desk.render(&format!("rise.csv -i in.wav{option}"))[23_999] - 0.5 * gain).abs() < 1e-6
        );
    }
}

#[test]
fn a_table_in_hertz_plays_its_pitch() {
    let desk = Desk::new();
    desk.put("tune.csv", HERTZ);
    desk.put("tune.json", desk.succeed("convert tune.csv --to preset"));
    for file in ["tune.csv", "tune.json"] {
        let sound = desk.render(&format!("{file} -s wave=sine"));
        assert!((frequency(&sound[1000..23_000]) - 220.0).abs() < 0.1, "{file}");
        assert!((frequency(&sound[25_000..47_000]) - 880.0).abs() < 0.1, "{file}");
        assert!(sound.iter().all(|sample| sample.abs() < 0.26));
    }
    assert!(desk.run("convert tune.csv --to json").2.contains("y is in Hz"));
}

#[test]
fn values_that_are_no_gains_are_scaled_and_gains_above_1_are_told() {
    let desk = Desk::new();
    desk.put_constant("in.wav", 1, 16);
    for (file, options, peak, note) in [
        (HERTZ, " --lane amp", 0.5, "scaled into 0…1"),
        ("0,127\n1,0", "", 0.5, "scaled into 0…1"),
        ("(0, a4)", "", 0.5, "scaled into 0…1"),
        ("0,100\n1,100", " -s amp1=0.005", 0.25, "as written"),
        ("0,1.5\n1,1.5", "", 0.75, "3.5 dB above"),
    ] {
        desk.put("file", file);
        let sound = desk.render(&format!("file -i in.wav -s declick=0{options}"));
        assert!((sound.into_iter().fold(0.0, f32::max) - peak).abs() < 1e-3, "{file}");
        assert!(
            desk.run(&format!("render file -i in.wav -o out.wav{options}")).2.contains(note),
            "{file}"
        );
    }
}

#[test]
fn several_shapes_fill_the_slots() {
    let desk = Desk::new();
    desk.put_constant("in.wav", 1, 16);
    desk.put(
        "gates",
        (1..=12)
            .map(|slot| format!("0 {} 0 1 \n", 1.0 - f64::from(slot) / 16.0))
            .collect::<String>(),
    );
    desk.put("bank", desk.succeed("convert gates --to preset"));
    desk.put("lanes", desk.succeed("convert bank --to scorefile"));
    for file in ["gates", "bank", "lanes"] {
        for slot in [1_u8, 12] {
            let sound = desk.render(&format!("{file} -i in.wav -s slot={slot}"));
            assert_eq!(sound[1000], 0.5 * f32::from(slot) / 16.0, "{file}");
        }
    }
    assert_eq!(
        desk.succeed("convert bank --to env -e slot8_amp"),
        "~slot8_amp = Env([0.5, 0.5], [1], [0]);\n"
    );
}

#[test]
fn a_shape_in_beats_follows_the_tempo() {
    let desk = Desk::new();
    desk.put_constant("in.wav", 1, 16);
    desk.put("item", "SRCLEN 4\nPPT 0 0 0\nPPT 4 1 0");
    assert!((desk.render("item -i in.wav --tempo 180")[23_999] - 0.5 * 1.5 / 4.0).abs() < 1e-6);
}

#[test]
fn a_stream_or_a_cut_off_file_is_rendered_to_its_end() {
    let desk = Desk::new();
    desk.put("gate", "(0,0)(1,1,0)|(2,0)");
    desk.put_constant("in.wav", 1, 16);
    let whole = fs::read(desk.path("in.wav")).unwrap();
    desk.put("cut.wav", &whole[..44 + 2000]);
    assert_eq!(desk.render("init -i cut.wav -s mix=0"), [0.5; 1000]);
    assert!(desk.run("render init -i cut.wav -o out.wav").2.contains("cut.wav: it is cut off"));

    desk.put("stream", [&whole[..40], &[0xff; 4], &whole[44..]].concat());
    let mut piped = desk.command("render gate -i - --tail 0.5 -o piped.wav");
    assert!(piped.stdin(File::open(desk.path("stream")).unwrap()).status().unwrap().success());
    assert_eq!(desk.render("gate -i in.wav --tail 0.5").len(), 72_000);
    assert!(fs::read(desk.path("piped.wav")).unwrap() == fs::read(desk.path("out.wav")).unwrap());
}

#[test]
fn a_sidechain_at_another_rate_and_lookahead_keep_the_time() {
    let desk = Desk::new();
    desk.put("duck", "(0,1)(1,0,0)|(2,1)");
    desk.put_constant("in.wav", 1, 16);
    let spec = hound::WavSpec {
        sample_rate: 22_050,
        ..hound::WavReader::open(desk.path("in.wav")).unwrap().spec()
    };
    let mut side = hound::WavWriter::create(desk.path("side.wav"), spec).unwrap();
    (0..22_050)
        .for_each(|frame| side.write_sample(if frame < 11_025 { 0 } else { 16_384_i16 }).unwrap());
    side.finalize().unwrap();
    // The duck comes that much before the sidechain, and the output is not delayed.
    for (lookahead, expected) in [(0, 24_000), (10, 23_520)] {
        let sound = desk.render(&format!(
            "duck -i in.wav --sidechain side.wav -s trigger=sidechain -s trigger_threshold=-12 -s declick=0 -s lookahead={lookahead}"
        ));
        let start = sound.iter().position(|&sample| sample < 0.25).unwrap();
        assert!(
            start.abs_diff(expected) <= 3 && sound.len() == 48_000,
            "{start} of {}",
            sound.len()
        );
    }
    assert_eq!(desk.render("init -i in.wav -s mix=0 -s lookahead=20"), [0.5; 48_000]);
}

#[test]
fn the_later_of_two_envelopes_of_one_name_plays() {
    let desk = Desk::new();
    desk.put("twice.score", "envelope amp = [(0, 1)]; envelope amp = [(0, .5)];");
    desk.put_constant("in.wav", 1, 16);
    assert_eq!(desk.render("twice.score -i in.wav")[1000], 0.25);
}

#[test]
fn a_scores_frequency_envelope_is_a_multiple_of_the_note() {
    let desk = Desk::new();
    desk.put(
        "scoop.score",
        "envelope rise = [(0,0)(.05,1)|(.3,0)]; envelope scoop = [(0,.5)(.2,.5)(.21,1)|(.3,1)];
         part p; BEGIN; p (1) freq:c2 amp:.5 ampEnv:rise freqEnv:scoop; END;",
    );
    desk.put("scoop.json", desk.succeed("convert scoop.score --to preset"));
    for file in ["scoop.score", "scoop.json", "scoop.score -e scoop -s wave=sine"] {
        let sound = desk.render(&format!("{file} -n A4"));
        assert!((frequency(&sound[1000..9000]) - 220.0).abs() < 0.1, "{file}");
        assert!((frequency(&sound[24_000..47_000]) - 440.0).abs() < 0.1, "{file}");
    }
    let written = desk.succeed("convert scoop.score --to scorefile");
    assert!(written.starts_with("envelope rise = [(0, 0) (0.05, 1) | (0.3, 0)];\n"), "{written}");
}
