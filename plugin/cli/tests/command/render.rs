use std::fs;

use hound::WavReader;

use crate::{Desk, frequency};

const ATTACK_DECAY_RELEASE: &str = "(0,0)(.1,1)(.2,.1)|(.3,0)";

#[test]
fn a_note_has_its_pitch_and_rings_to_its_end() {
    let desk = Desk::new();
    desk.put("shape", ATTACK_DECAY_RELEASE);
    let sound = desk.render("shape --note 69 --hold 0.5 --set wave=sine");
    assert!((frequency(&sound[..24_000]) - 440.0).abs() < 0.1);
    assert!((28_800..33_600).contains(&sound.len()), "{}", sound.len());
    assert!(sound[sound.len() - 1].abs() < 1e-6);
    assert_eq!(desk.render("shape --hold 0.25 --tail 2 --sample-rate 8000").len(), 18_000);
}

#[test]
fn with_an_input_it_is_the_effect() {
    let desk = Desk::new();
    desk.put("shape", ATTACK_DECAY_RELEASE);
    for (channels, bits) in [(1, 8), (2, 16), (1, 24), (2, 32)] {
        desk.put_constant("in.wav", channels, bits);
        let sound = desk.render("shape --input in.wav --hold 0.5 --set declick=0");
        assert_eq!(sound.len(), 48_000);
        assert_eq!(WavReader::open(desk.path("out.wav")).unwrap().spec().channels, channels);
        // Half of a segment leaves -24 dB of the distance, and all of it -48 dB.
        let (half, all) = (10_f32.powf(-1.2), 10_f32.powf(-2.4));
        for (at, gain) in [(2399, 1.0 - half), (4799, 1.0 - all), (26_399, 0.1 * half)] {
            assert!((sound[at] - 0.5 * gain).abs() < 1e-6, "sample {at}");
        }
    }
}

#[test]
fn the_sidechain_triggers() {
    let desk = Desk::new();
    desk.put("duck", "(0,1)(1,.5,0)|(2,1)");
    desk.put_constant("in.wav", 2, 16);
    desk.put_constant("side.wav", 1, 16);
    assert_eq!(desk.render("duck -i in.wav -s trigger=sidechain")[1000], 0.5);
    assert_eq!(desk.render("duck -i in.wav -s trigger=sidechain --sidechain side.wav")[1000], 0.25);
}

#[test]
fn integer_output_is_scaled_and_clipping_is_reported() {
    let desk = Desk::new();
    desk.put_constant("in.wav", 1, 16);
    for (gain, bits, expected) in [(1, 16, 16_384), (1, 24, 4_194_304), (4, 16, 32_767)] {
        desk.put("gain", format!("(0,{gain})"));
        let (_, _, told) = desk.run(&format!("render gain -i in.wav -o out.wav --bits {bits}"));
        let mut output = WavReader::open(desk.path("out.wav")).unwrap();
        assert_eq!(output.samples::<i32>().last().unwrap().unwrap(), expected);
        assert_eq!(told.contains("clipped, at +6.0 dB"), gain == 4, "{told}");
    }
}

#[test]
fn a_tag_of_odd_length_before_the_samples_is_passed_over() {
    let desk = Desk::new();
    desk.put_constant("in.wav", 1, 16);
    let plain = fs::read(desk.path("in.wav")).unwrap();
    desk.put("tagged.wav", [&plain[..12], b"note\x03\0\0\0abc\0", &plain[12..]].concat());
    assert_eq!(desk.render("init -i tagged.wav"), desk.render("init -i in.wav"));
}

#[test]
fn a_failure_names_its_cause_and_keeps_the_old_output() {
    let desk = Desk::new();
    desk.put("out.wav", "yesterday's take");
    desk.put_constant("in.wav", 2, 16);
    desk.put_constant("surround.wav", 6, 16);
    desk.put("cut.wav", &fs::read(desk.path("in.wav")).unwrap()[..44]);
    desk.put("text.wav", "this is no sound");
    for (arguments, expected) in [
        ("-i cut.wav", "could not read cut.wav: it is cut off before"),
        ("-i text.wav", "it is not a WAV file"),
        ("-i surround.wav", "6 channels"),
        ("-i out.wav", "the output would replace out.wav"),
        ("--hold 80000", "4 GiB"),
        ("--hold NaN", "from 0 to 86400"),
        ("--note 128", "0 to 127"),
        ("--set mix=0.5", "the instrument has no parameter mix"),
        ("--set gain=99", "from -60 to 24"),
        ("--set wave=organ", "one of sine, triangle"),
    ] {
        desk.fail(&format!("render init -o out.wav {arguments}"), expected);
    }
    assert_eq!(fs::read(desk.path("out.wav")).unwrap(), b"yesterday's take");
    desk.fail("render init -o no/such.wav", "could not write no/such.wav");
}

#[cfg(unix)]
#[test]
fn long_work_shows_progress_and_an_interruption_leaves_nothing() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let desk = Desk::new();
    let arguments = "render init --hold 20000 --bits 16 -o out.wav";
    let mut child = desk.command(arguments).stderr(Stdio::piped()).spawn().unwrap();
    let mut told = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let first = told.next().unwrap();
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(first.starts_with("rendering: "), "{first}");
    assert_eq!(told.last().unwrap(), "error: interrupted; nothing was written");
    assert!(!child.wait().unwrap().success());
    assert_eq!(desk.files(), [""; 0]);
}
