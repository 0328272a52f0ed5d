//! Builds well-formed files with awkward numbers, which random bytes would seldom reach.
#![no_main]

use stickpoint_library::import::read_text;

libfuzzer_sys::fuzz_target!(|input: (bool, Vec<(f32, u8, i8)>, &[u8])| {
    let (is_smooth, mut corners, raw) = input;
    stickpoint_fuzz::import_and_export(raw);
    corners.retain(|corner| (0.0..=1.0).contains(&corner.0));
    corners.sort_by(|a, b| a.0.total_cmp(&b.0));
    corners.truncate(100);
    let points: Vec<f32> =
        corners.iter().flat_map(|&(x, y, _)| [x, f32::from(y) / 255.0]).collect();
    let powers: Vec<f32> = corners.iter().map(|&(.., power)| f32::from(power) / 2.0).collect();
    let count = corners.len();
    let file = format!(
        r#"{{"num_points": {count}, "points": {points:?}, "powers": {powers:?}, "smooth": {is_smooth}}}"#
    );
    let read = read_text(&file, "file");
    assert_eq!(read.is_ok(), count > 0, "{file}: {read:?}");
});
