use std::f64::consts::PI;

use stickpoint_sound::TimeUnit;

use super::{assert_curve, assert_refused, assert_shape, entries, only};

fn preset(controls: &str, marks: &str, segments: &[&str]) -> String {
    let segments: String =
        segments.iter().map(|segment| format!("<segment {segment} />\n")).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\" ?>\n<lfo shape=\"8\">\n\
         <params>{controls}</params>\n<mseg {marks}><segments>\n{segments}</segments></mseg>\n</lfo>\n"
    )
}

/// A line, a hold, an S-curve and a line.
const SEGMENTS: [&str; 4] = [
    r#"duration="0.25" v0="-1" cpv="0.5" type="1""#,
    r#"duration="0.25" v0="1" type="9""#,
    r#"duration="0.5" v0="0" cpv="-0.5" type="3""#,
    r#"duration="1" v0="1" nv1="-0.5" type="1""#,
];

#[test]
fn lines_holds_and_s_curves_are_exact() {
    let file = preset("", r#"loopMode="3" loopStart="1" loopEnd="2""#, &SEGMENTS);
    let k = 2.0 * 3_f64.ln();
    let expected = format!(
        "(0,0,bend:0) (.25,1,bend:-{k}) |: (.5,1,bend:0) (.500000001,.5,0) (.75,.75,bend:{k}) \
         (1,1,bend:-{k}) | (2,.25,bend:0)"
    );
    assert_shape(&only(&file).unwrap(), &expected);
    assert!(only(file).unwrap().loop_jumps());
}

#[test]
fn modes_give_the_marks_and_the_rate_gives_the_length() {
    for (marks, stick, loop_point, last_y) in [
        (r#"loopMode="1" loopStart="1" loopEnd="2""#, None, None, 0.25),
        (r#"loopStart="-1" loopEnd="-1" endpointMode="1""#, Some(2.0), Some(0.0), 0.0),
        (r#"loopMode="3" loopStart="3" loopEnd="2""#, Some(1.0), None, 0.25),
        (r#"editMode="1" loopStart="2" loopEnd="1""#, Some(2.0), Some(0.0), 0.25),
    ] {
        let shape = only(preset("", marks, &SEGMENTS)).unwrap();
        let x = |mark: Option<usize>| mark.map(|index| shape.points()[index].x);
        assert_eq!(
            (x(shape.stick()), x(shape.loop_point()), shape.last().y),
            (stick, loop_point, last_y)
        );
    }
    for (is_synced, length, unit) in [(0, 0.5, TimeUnit::Seconds), (1, 1.0, TimeUnit::Beats)] {
        let rate = format!(r#"<rate v="2" temposync="{is_synced}" /><phase v="0.5" />"#);
        let entry = entries(&preset(&rate, "", &SEGMENTS)).remove(0);
        assert_eq!((entry.envelope.unwrap().last().x, entry.time_unit), (length, Some(unit)));
        assert_eq!(entry.notes, ["the modulator's phase is left out"]);
    }
}

#[test]
fn the_other_kinds_are_within_half_a_percent() {
    let rise = |kind: u8, more: &str, deform: f64| {
        let segment = format!(r#"duration="1" v0="-1" nv1="1" type="{kind}" {more}"#);
        only(preset(&format!(r#"<deform v="{deform}" />"#), "", &[&segment])).unwrap()
    };
    // This height adds two cycles or steps.
    let two = r#"cpv="-0.4""#;
    assert_curve(&rise(4, two, 0.0), |p| (1.0 - (5.0 * PI * p).cos()) / 2.0);
    assert_curve(&rise(8, two, 0.0), |p| 1.0 - ((5.0 * p) % 2.0 - 1.0).abs());
    assert_curve(&rise(10, two, 0.0), |p| (3.0 * p).fract());
    assert_curve(&rise(7, two, 0.5), |p| f64::from((3.0 * p).fract() > 0.75));
    assert_curve(&rise(5, two, 1.0), |p| ((4.0 * p).floor() / 3.0).powi(4));
    assert_curve(&rise(13, two, 0.0), |p| {
        ((4.0 * p).floor() + 0.5 + (2.0 * (4.0 * p).fract() - 1.0).powi(3) / 2.0) / 4.0
    });
    assert_curve(&rise(2, r#"cpduration="0.5" cpv="-0.5""#, 0.0), |p| p * p);
    assert_curve(&rise(2, r#"cpduration="0.25" cpv="0""#, -1.0), |p| p.sqrt().powf(0.3));
    assert_curve(&rise(12, r#"cpv="0.5""#, 1.0), |p| {
        (p + 0.25 * (-20.0 * (p - 0.5).powi(2)).exp()).min(1.0)
    });
    assert_curve(&rise(1, "", 1.0), |p| p.powi(4));
    assert_curve(&rise(1, r#"invertDeform="1""#, 1.0), |p| 1.0 - (1.0 - p).powi(4));
    assert_curve(&rise(1, r#"useDeform="0""#, 1.0), |p| p);
}

#[test]
fn other_modulators_and_damage_are_named() {
    let whole = preset("", "", &SEGMENTS);
    assert_refused(whole.replace("shape=\"8\"", "shape=\"9\""), "a formula");
    assert_refused(whole.replace("v0=\"0\"", "v0=\"O\""), "segment 3: \"v0\" is \"O\"");
    assert_refused(whole.replace("type=\"9\"", "type=\"14\""), "segment 2: its type, 14");
    assert_refused(whole.replace("type=\"9\"", "type=9"), "line 6: the XML is damaged");
    assert_refused(whole.replace("</lfo>", ""), "cut off");
    assert_refused(preset("", "", &[]), "no segments");
    assert_refused("<?xml version=\"1.0\"?><patch revision=\"22\"/>", "a Surge XT patch");
}

#[test]
fn six_decimals_stand_for_simple_fractions() {
    let sixth = r#"duration="0.166667" v0="0""#;
    for (rate, beats) in [("-1.000000", 4.0), ("1.415037", 0.75), ("0.584963", 4.0 / 3.0)] {
        let rate = format!(r#"<rate v="{rate}" temposync="1" />"#);
        let shape = only(preset(&rate, "", &[sixth; 6])).unwrap();
        assert!(
            (shape.last().x - beats).abs() < 1e-13
                && (shape.points()[3].x - beats / 2.0).abs() < 1e-13
        );
    }
    assert_eq!(only(preset("", "", &[r#"duration="0.123" v0="0""#])).unwrap().last().x, 0.123);
}

#[test]
fn steps_are_held_and_looped_or_glide_or_decay() {
    let steps = |controls: &str, marks: &str| {
        let sequence = format!(r#"<sequence s0="1" s1="-0.5" s3="0.5" {marks} />"#);
        only(format!(r#"<lfo shape="7"><params>{controls}</params>{sequence}</lfo>"#)).unwrap()
    };
    let held = steps(r#"<rate v="3" temposync="1"/><unipolar i="1"/>"#, r#"loop_end="3""#);
    assert_curve(&held, |beat| [1.0, 0.0, 0.0, 0.5][(4.0 * beat) as usize]);
    assert_eq!((held.loop_duration(), held.loop_jumps(), held.last().x), (Some(1.0), true, 1.0));
    let glide = steps(r#"<deform v="0.25"/>"#, r#"loop_start="1" loop_end="2""#);
    assert_shape(&glide, "(0,.5,bend:0) (.5,1) (1,1) |: (1.5,.25) (2,.25) (2.5,.5) (3,.5) |");
    let decay = |deform: f64| steps(&format!(r#"<deform v="{deform}"/>"#), r#"loop_end="0""#);
    assert_shape(&decay(-0.25), "(0,1,bend:0) |: (.5,1) (1,.5) |");
    assert_shape(&decay(-0.75), "(0,1,bend:0) |: (.5,.5) (1,.5) |");
}
