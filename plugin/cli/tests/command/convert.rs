use std::fs::File;

use serde_json::{Value, json};

use crate::Desk;

#[test]
fn json_and_scorefile_lead_back_to_each_other() {
    let desk = Desk::new();
    let score = "envelope swell = [(0, 0) |: (0.5, 1, inf) | (2, 440, bend:-2)];\n";
    desk.put("any.name", score);
    let printed = desk.succeed("convert any.name --to json");
    let points = json!([
        {"x": 0.0, "y": 0.0, "smoothing": 1.0},
        {"x": 0.5, "y": 1.0, "smoothing": "inf"},
        {"x": 2.0, "y": 440.0, "bend": -2.0},
    ]);
    let expected = json!([{"name": "swell", "points": points, "stick": 1, "loop": 0}]);
    assert_eq!(serde_json::from_str::<Value>(&printed).unwrap(), expected);

    desk.put("lanes", printed);
    let mut piped = desk.command("convert - --to scorefile");
    let output = piped.stdin(File::open(desk.path("lanes")).unwrap()).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), score);
}

#[test]
fn a_table_is_named_after_its_file() {
    let desk = Desk::new();
    desk.put("fade-in.json", "Zeit;Wert\r\n0;0\r\n0,5;1\r\n");
    let printed = desk.succeed("convert fade-in.json --to scorefile");
    assert_eq!(printed, "envelope fade_in = [(0, 0) (0.5, 1)];\n");
}

#[test]
fn a_bad_envelope_is_reported_and_the_others_are_printed() {
    let desk = Desk::new();
    desk.put("a.score", "envelope bad = [(0, ran)];\nenvelope good = [(0, 1)];");
    let (is_success, printed, told) = desk.run("convert a.score --to scorefile");
    assert_eq!((is_success, printed.as_str()), (false, "envelope good = [(0, 1)];\n"));
    assert!(told.starts_with("a.score: bad: line 1, column 21: `ran` is random"), "{told}");
    desk.fail("convert gone.score --to json", "could not read gone.score");
}
