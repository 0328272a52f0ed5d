//! Scripts find a parameter by its name, and type the texts that it once showed.

use stickpoint_sound::{Kind, Param, Unit};

/// Where a release showed a number otherwise than today: a time up to format 2, and a gain in format 1.
#[test]
fn what_formats_1_and_2_showed_is_taken() {
    for spec in Param::ALL.iter().map(|param| param.spec()) {
        let texts: &[(&str, f64)] = match spec.kind {
            Kind::Number(_, Unit::Time) => {
                &[("0.01 s/beats", 0.01), ("8 s/beats", 8.0), ("60.73 s/beats", 60.73)]
            }
            Kind::Number(_, Unit::Gain) => &[("0 ×", 0.0), ("1/16 ×", 0.0625), ("1.234 ×", 1.234)],
            _ => &[],
        };
        for &(text, value) in texts {
            assert_eq!([spec.parse(text), spec.parse_shown(text)], [Some(value); 2], "{text}");
        }
    }
}

#[test]
fn each_id_and_name_finds_its_own_parameter() {
    for &param in Param::ALL {
        let spec = param.spec();
        for text in [spec.id, spec.name, &spec.name.to_lowercase().replace(' ', "_")] {
            assert_eq!(Param::from_id_or_name(text), Some(param), "{text}");
        }
    }
}

#[test]
fn so_does_each_former_name_that_the_manual_lists() {
    let page = include_str!("../../../docs/upgrading.md");
    let table = page.split_once("| Id | Former name |").unwrap().1.lines().skip(2);
    let rows = Vec::from_iter(table.take_while(|row| row.starts_with('|')));
    for row in &rows {
        let [_, id, former, present, _] = Vec::from_iter(row.split('|').map(str::trim))[..] else {
            panic!("{row}")
        };
        let spec = Param::from_id_or_name(former).unwrap().spec();
        assert_eq!((spec.id, spec.name), (id.trim_matches('`'), present));
    }
    assert_eq!(rows.len(), 19);
}
