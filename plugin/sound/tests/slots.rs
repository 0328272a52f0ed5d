//! A slot's own values and its label, and how they are stored.

use serde_json::json;
use stickpoint_sound::{Document, Label, Lane, OwnValues, Param, Role, Settings, SlotId};

const SECOND: SlotId = SlotId::ALL[1];

#[test]
fn own_values_take_the_place_of_shared_ones_in_their_slot_alone() {
    let document = Document::from_json(&json!({"format": 4, "own": {"gain": -6}, "label": "Pump",
        "slots": {"2": {"own": {"filter_type": "highpass", "accel_end": 8, "accel_land": true}}}}))
    .unwrap();
    let mut shared = Settings::default();
    shared.set(Param::Gain, 3.0);
    shared.set(Param::AccelEnd, 2.0);
    let played = |slot| {
        let settings = document.settings_of(slot, &shared);
        [Param::Gain, Param::FilterType, Param::AccelEnd, Param::AccelLand].map(|it| settings[it])
    };
    assert_eq!(played(SlotId::FIRST), [-6.0, 0.0, 2.0, 0.0]);
    assert_eq!(played(SECOND), [3.0, 2.0, 8.0, 1.0]);
    assert_eq!(document.settings_of(SlotId::ALL[2], &shared), shared);
    assert_eq!([SlotId::FIRST, SECOND].map(|slot| document[slot].label.as_str()), ["Pump", ""]);
}

#[test]
fn all_that_a_slot_holds_is_stored_even_without_a_lane() {
    let mut document = Document::default();
    // Both plugins' parameters are among these.
    for &param in Param::ALL {
        document[SECOND].own.set(param, Some(param.spec().denormalize(0.7)));
    }
    document[SlotId::ALL[11]].label = "é".repeat(32).parse().unwrap();
    assert_eq!(Document::from_text(&document.to_text()).as_ref(), Ok(&document));

    let stored = document.to_json();
    assert_eq!(stored["format"], 4);
    assert_eq!(stored["slots"]["2"]["own"]["wave"], "square");
    assert_eq!(stored["slots"]["2"]["own"]["repeat"], "forward");
    assert!(stored.get("own").is_none() && stored.get("label").is_none());
}

#[test]
fn own_values_are_always_valid() {
    let mut own = OwnValues::default();
    own.set(Param::Gain, Some(99.0));
    own.set(Param::Amp1, Some(0.25));
    own.set(Param::Amp1, Some(0.5));
    own.set(Param::Voices, Some(1.0));
    assert_eq!(Vec::from_iter(own.iter()), [(Param::Amp1, 0.5), (Param::Gain, 24.0)]);
    assert_eq!([Param::Amp1, Param::Amp0].map(|param| own.get(param)), [Some(0.5), None]);
    own.set(Param::Gain, None);
    own.set(Param::Amp1, None);
    assert!(own.is_empty() && own == OwnValues::default());
}

#[test]
fn a_slot_may_own_its_lanes_knobs_but_no_set_up() {
    for spec in Lane::ALL.map(Lane::spec) {
        let ends = spec.scales.iter().flat_map(|(ends, _)| *ends);
        let mut knobs = ends.chain([spec.attack, spec.release, spec.smoothing]);
        assert!(knobs.all(|param| param.is(Role::Ownable)), "{}", spec.id);
    }
    for param in Param::ALL.iter().filter(|param| param.is(Role::Ownable)) {
        assert!(!param.is(Role::Setup) && !param.is(Role::Live), "{param:?}");
    }
}

#[test]
fn a_fault_names_itself_and_its_slot() {
    for (slot, cause) in [
        (json!({"own": {"wav": "saw"}}), "there is no parameter \"wav\""),
        (json!({"own": {"trigger": "audio"}}), "\"trigger\" is shared by all slots"),
        (json!({"own": {"bypass": true}}), "\"bypass\" is shared by all slots"),
        (json!({"own": {"gain": 25}}), "\"gain\" must be a number from -60 to 24"),
        (json!({"own": {"wave": 2}}), "\"wave\" must be one of \"sine\""),
        (json!({"own": {"accel_land": 1}}), "\"accel_land\" must be true or false"),
        (json!({"own": []}), "\"own\" must be an object"),
        (json!({"label": 7}), "\"label\" must be a string"),
        (json!({"label": "x".repeat(33)}), "has 33 characters, more than the limit of 32"),
        (json!({"label": "a\nb"}), "the label \"a b\" has a line break"),
    ] {
        for (number, mut document) in [(1, slot.clone()), (7, json!({"slots": {"7": slot}}))] {
            document["format"] = json!(4);
            let error = Document::from_json(&document).unwrap_err();
            let place = format!("slot {number}: ");
            assert!(error.starts_with(&place) && error.contains(cause), "{error}");
        }
    }
}

#[test]
fn older_formats_ignore_the_keys_that_they_did_not_know() {
    let old = json!({"format": 3, "own": {"gain": -6}, "slots": {"2": {"label": 7}}});
    assert_eq!(Document::from_json(&old), Ok(Document::default()));
}

#[test]
fn any_name_gives_a_label() {
    assert_eq!(Label::fitted("\n Low\tTom ").as_str(), "Low Tom");
    assert_eq!(Label::fitted(&"é".repeat(40)).as_str(), "é".repeat(32));
    assert_eq!(Label::fitted("  "), Label::default());
}
