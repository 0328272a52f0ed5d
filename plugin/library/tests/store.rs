//! The way of envelopes from a project or the editor to the audio thread.

use nice_assert_no_alloc::assert_no_alloc;
use stickpoint_library::Store;
use stickpoint_sound::{Document, Lane, Product};

/// Aborts where a test forbids allocation.
#[cfg(debug_assertions)]
#[global_allocator]
static ALLOCATOR: nice_assert_no_alloc::AllocDisabler = nice_assert_no_alloc::AllocDisabler;

fn level(y: usize) -> Document {
    let mut document = Document::default();
    document[Lane::Amp] = Some(format!("(0,{y})").parse().unwrap());
    document
}

#[test]
fn the_newest_edit_wins_however_long_the_audio_thread_sleeps() {
    let store = Store::new(Product::Effect);
    let mut audio = store.subscribe();
    for edits in [1, 500, 1, 1, 2] {
        (0..=edits).for_each(|y| _ = store.edit(level(y)));
        assert_no_alloc(|| audio.poll(|_| {}));
        assert_eq!(*audio.current(), level(edits));
    }
}

#[test]
fn racing_edits_are_never_freed_on_the_audio_thread() {
    let store = Store::new(Product::Effect);
    let (mut audio, last) = (store.subscribe(), level(5000));
    std::thread::scope(|scope| {
        let editor = scope.spawn(|| (0..=5000).for_each(|y| _ = store.edit(level(y))));
        while !editor.is_finished() {
            assert_no_alloc(|| audio.poll(|_| {}));
        }
    });
    audio.poll(|_| {});
    assert_eq!(*audio.current(), last);
}

#[test]
fn every_kind_of_segment_survives_a_save() {
    let mut document = Document::default();
    document[Lane::Filter] =
        Some("(-1,.1,0)|:(.1,440,inf)(.3,1/3,bend:-2)|(7,0,1.5)".parse().unwrap());
    let (saving, loading) = (Store::new(Product::Effect), Store::new(Product::Effect));
    saving.edit(document.clone());
    loading.load(Some(&saving.save()));
    assert_eq!(loading.snapshot().document, document);
}

#[test]
fn what_cannot_be_read_is_reported_and_kept_until_the_next_edit() {
    for (text, cause) in [
        (r#"{"format": 99, "amp": 7}"#, "format 99 is from a newer Stickpoint"),
        (
            r#"{"format": 1, "freq": {"points": [{"x": 0, "y": 0}, {"x": 1}]}}"#,
            "freq lane: point 2: \"y\"",
        ),
        (
            r#"{"format": 1, "amp": {"points": [{"x": 0, "y": 0}], "stick": 1}}"#,
            "amp lane: the stick point",
        ),
        ("{\"format\": 1,\n \"amp", "line 2"),
    ] {
        let store = Store::new(Product::Instrument);
        store.edit(level(1));
        store.load(Some(text));
        let snapshot = store.snapshot();
        assert!(snapshot.problem.as_ref().unwrap().contains(cause), "{snapshot:?}");
        assert_eq!(
            (snapshot.document, store.save().as_str()),
            (Document::initial(Product::Instrument), text)
        );
        store.edit(level(1));
        assert!(store.snapshot().problem.is_none() && store.save() != text);
    }
}
