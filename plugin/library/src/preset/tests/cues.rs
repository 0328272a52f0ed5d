//! Presets with cues: their length, their MIDI file, and their builds in other slots.

use std::ops::Range;

use midly::{MetaMessage, MidiMessage, Smf, TrackEventKind};
use stickpoint_engine::Tempo;
use stickpoint_sound::{Choice, Cue, Cues, Lane, Param, Product, RampScope, SlotId};

use super::built_in;
use super::outlines::input;
use super::slots::unusual;
use super::studio::{RATE, Studio, difference, peak};
use crate::import::{Imported, read_text};
use crate::midi::Roll;
use crate::preset::Preset;

const EFFECT: Product = Product::Effect;
const THIRD: SlotId = SlotId::ALL[2];
const BEAT: usize = RATE / 2;
/// The crossfade at a cue's edge takes 4 ms at most.
const EDGE: usize = RATE / 250;

fn with_cues(cues: &[(Range<f64>, Option<f64>)]) -> Preset {
    let mut preset = Preset::initial(EFFECT);
    let cues = cues.iter().map(|(beats, every)| Cue::new(THIRD, beats.clone(), *every).unwrap());
    preset.document.cues = Cues::new(cues).unwrap();
    preset
}

/// So many `beats` from the song's beat `first`, under a key if there is one. The input is the same
/// wherever that is.
fn heard(preset: &Preset, first: f64, beats: f64, key: Option<u8>) -> Vec<f32> {
    let mut studio = Studio::new(preset, EFFECT);
    studio.first_beat = first - 1.0;
    // The tape must have something to read, and it records for a cue only as the song nears it.
    studio.run(!preset.document.cues.is_empty(), 0.5, input);
    let played = match key {
        Some(_) => studio.play(key, beats / 2.0, input),
        None => studio.run(true, beats / 2.0, input),
    };
    studio.sound[played][EDGE..].to_vec()
}

/// `build` in a cue of so many `beats` from beat 64, under values that are all unlike its own.
fn in_a_cue(build: &Preset, beats: f64) -> (Vec<f32>, Vec<String>) {
    let mut song = with_cues(&[(64.0..64.0 + beats, None)]);
    song.settings = unusual(song.settings, EFFECT);
    song.settings.set(Param::Declick, build.settings[Param::Declick]);
    let sound = build.to_cued_slot(&song.settings);
    (song.document[SlotId::FIRST], song.document[THIRD]) = (Default::default(), sound.slot);
    (heard(&song, 64.0, beats, None), sound.notes)
}

#[test]
fn a_released_build_sounds_in_a_cue_as_it_does_alone() {
    let mut in_song = built_in("Stutter Build").clone();
    in_song.settings.set(Param::AccelScope, RampScope::Song.index() as f64);
    in_song.settings.set(Param::AccelBar, 5.0);
    for (build, first, beats, key) in [
        (built_in("Stutter Build"), 0.0, 16.0, None),
        (&in_song, 16.0, 16.0, None),
        (built_in("Bouncing Gate"), 0.0, 4.0, None),
        (built_in("Reverse Stutter"), 0.0, 8.0, Some(60)),
        (built_in("Slowing Rotor"), 0.0, 8.0, Some(60)),
        (built_in("High-Pass Lift"), 0.0, 8.0, Some(60)),
    ] {
        let (cued, notes) = in_a_cue(build, beats);
        let most = difference(&heard(build, first, beats, key)[RATE / 20..], &cued[RATE / 20..]);
        assert!(most < 1e-3 && notes.is_empty(), "{} differs by {most}: {notes:?}", build.name);
    }
}

#[test]
fn a_presets_longest_cue_sounds_in_another_cue_as_it_does_there() {
    for (name, first, beats) in [
        ("Drop Build", 16.0, 16.0),
        ("Eight-Bar Stop", 30.0, 2.0),
        ("Phrase Fills", 60.0, 4.0),
        ("Pump and Builds", 48.0, 16.0),
    ] {
        let (cued, _) = in_a_cue(built_in(name), beats);
        let most = difference(&heard(built_in(name), first, beats, None), &cued);
        assert!(most < 1e-3, "{name} differs by {most}");
    }
}

#[test]
fn a_slot_that_is_taken_out_of_its_cue_plays_the_same_build_from_a_key() {
    // Its rise is drawn over four bars, and the cue makes that two.
    let mut short = built_in("Drop Build").clone();
    short.document.cues = Cues::new(Cue::new(SlotId::ALL[1], 8.0..16.0, None)).unwrap();
    for (song, slot, first, beats) in [
        (built_in("Pump and Builds"), 3, 112.0, 16.0),
        (built_in("Eight-Bar Stop"), 2, 30.0, 2.0),
        (built_in("Phrase Fills"), 2, 15.0, 1.0),
        (&short, 2, 8.0, 8.0),
    ] {
        let alone = song.only_slot(SlotId::ALL[slot - 1]);
        assert!(alone.document.cues.is_empty());
        let [cued, played] = [heard(song, first, beats, None), heard(&alone, 0.0, beats, Some(60))];
        let most = difference(&cued[RATE / 20..], &played[RATE / 20..]);
        assert!(most < 1e-3, "{} differs by {most}", alone.name);
    }
}

#[test]
fn a_slot_without_a_cue_gets_what_plays_around_the_cues_or_else_the_longest() {
    for (name, source) in [("Pump and Builds", 1), ("Phrase Fills", 4)] {
        let preset = built_in(name);
        let sound = preset.to_slot(EFFECT, &preset.settings);
        assert_eq!(sound.slot.lanes, preset.document[SlotId::ALL[source - 1]].lanes);
        let others = format!("{name} comes as its slot {source}, without the others");
        assert_eq!(sound.notes, [others, format!("{name} comes without its cues")]);
    }
}

#[test]
fn what_needs_trigger_after_trigger_says_that_a_cue_gives_one() {
    let duck = built_in("Kick Duck");
    let notes = duck.to_cued_slot(&duck.settings).notes;
    assert_eq!(notes, ["Kick Duck has no loop, so a cue plays it only once"]);
}

#[test]
fn cues_end_with_the_last_or_with_the_round_of_one_that_repeats() {
    for (cues, end) in [
        (&[][..], None),
        (&[(48.0..64.0, None), (8.0..10.5, None)], Some(64.0)),
        (&[(0.0..2.0, Some(32.0))], Some(32.0)),
        (&[(15.0..16.0, Some(16.0)), (20.0..22.0, Some(64.0))], Some(64.0)),
        (&[(100.0..101.0, Some(8.0))], Some(104.0)),
        (&[(2.0..2.1, Some(0.3))], Some(2.1)),
        (&[(-8.0..-4.0, None)], None),
        (&[(-2.0..0.0, Some(16.0))], Some(16.0)),
    ] {
        let found = with_cues(cues).end_of_cues(EFFECT);
        assert_eq!(found.map(|end| (end * 1e6).round() / 1e6), end, "{cues:?}");
        assert_eq!(with_cues(cues).end_of_cues(Product::Instrument), None);
    }
}

#[test]
fn the_midi_file_holds_each_cue_and_not_the_pump_at_any_tempo_and_meter() {
    let mut preset = built_in("Pump and Builds").clone();
    let gate = |beats| Cue::new(SlotId::ALL[1], beats, None).unwrap();
    preset.document.cues = Cues::new([gate(5.0..21.0), gate(24.0..40.0)]).unwrap();
    // Fifty passes go from 1 to 8 in the fifteen beats before the gap.
    let pass = |k: i32| 15.0 * (1.0 + 7.0 * f64::from(k) / 50.0).ln() / 8_f64.ln();
    let due = [5.0, 24.0].map(|start| (0..50).map(move |k| start + pass(k)));
    for (bpm, beats_per_bar) in [(120.0, 4.0), (174.0, 3.5), (93.3, 5.0)] {
        let tempo = Tempo { bpm, is_fallback: false, beats_per_bar };
        let bytes =
            Roll { product: EFFECT, preset: preset.clone(), tempo, key: 38 }.file().unwrap();
        let (mut beat, mut notes) = (0.0, Vec::new());
        for event in &Smf::parse(&bytes).unwrap().tracks[0] {
            beat += f64::from(event.delta.as_int()) / 9600.0;
            match event.kind {
                TrackEventKind::Midi { message: MidiMessage::NoteOn { .. }, .. } => {
                    notes.push(beat)
                }
                TrackEventKind::Meta(MetaMessage::EndOfTrack) => {
                    assert!((beat - 40.0).abs() < 1e-3)
                }
                _ => {}
            }
        }
        assert_eq!(notes.len(), 100, "{bpm}");
        for (found, due) in notes.into_iter().zip(due.clone().into_iter().flatten()) {
            assert!((found - due).abs() < 3e-4, "{bpm}: {found} is not {due}");
        }
    }
}

#[test]
fn a_document_with_cues_is_imported_whole() {
    let mut document = with_cues(&[(4.0..8.0, Some(16.0))]).document;
    document[THIRD][Lane::Amp] = document[Lane::Amp].clone();
    let found = read_text(&document.to_json().to_string(), "song").unwrap();
    assert!(matches!(found, Imported::Preset(preset) if preset.document == document));
}

#[test]
fn the_fills_and_the_stop_come_where_they_say_and_leave_the_rest_alone() {
    let fills = [15..16, 30..32, 47..48, 60..64, 79..80, 94..96];
    for (name, spans) in
        [("Phrase Fills", &fills[..]), ("Eight-Bar Stop", &[30..32, 62..64, 94..96])]
    {
        let mut studio = Studio::new(built_in(name), EFFECT);
        studio.run(true, 50.0, input);
        let change = Vec::from_iter(
            studio.sound.iter().zip(0..).map(|(y, at)| y - input(f64::from(at) / 48e3).0 as f32),
        );
        let is_changed = |beats: Range<usize>| {
            peak(&change[beats.start * BEAT + EDGE + 1..beats.end * BEAT]) > 1e-6
        };
        assert!(spans.iter().all(|span| is_changed(span.clone())), "{name}");
        for beat in (0..100).filter(|beat| spans.iter().all(|span| !span.contains(beat))) {
            assert!(!is_changed(beat..beat + 1), "{name}, beat {beat}");
        }
    }
}
