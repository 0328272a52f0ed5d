//! The sentence for a screen reader: any cue's in one line, and each part as a number.

use stickpoint_sound::{Cue, Param, SlotId};

use super::Part;
use crate::model::Sentence;
use crate::scene::Scene;
use crate::widgets::access::Number;

/// Of the build in `slot`: that of `cue`, or else the song's ramp. What has no effect is left out.
pub fn spoken(scene: &Scene, slot: SlotId, cue: Option<Cue>) -> String {
    let (session, document) = (&*scene.session, scene.session.document());
    let settings = document.settings_of(slot, &scene.shared());
    let cued = cue.map(|cue| (cue, &session.bars));
    let sentence = Sentence::read(scene.product, &document[slot], &settings, session.tempo, cued);
    let text = |part: Part| part.text(scene, &settings, sentence).unwrap_or_default();
    let shown = |param: Param| param.spec().format(settings[param]);

    let manner = if settings.is_on(Param::AccelSteps) { "in steps" } else { "smoothly" };
    let place = if cue.is_some() || sentence.bars.is_some() { "landing" } else { "starting" };
    let mut words = vec![
        format!("from {} to {} {manner}", text(Part::From), text(Part::To)),
        format!("over {}", text(Part::Over)),
        format!("{place} on {}", text(Part::Bar)),
    ];
    words.extend(cue.map(|_| format!("plays {}", text(Part::Every))));
    for (param, name, value) in [
        (Param::AccelGap, "gap", text(Part::Gap)),
        (Param::AccelSwell, "swell", shown(Param::AccelSwell)),
        (Param::Roll, "roll", shown(Param::Roll)),
    ] {
        words.extend(settings.is_on(param).then(|| format!("{name} {value}")));
    }
    words.join(", ")
}

/// `part` of the shown sentence, and the unit in which that is typed.
pub fn number(part: Part, scene: &Scene) -> (Number, &'static str) {
    let (sentence, (min, max)) = (scene.sentence(), part.param().spec().bounds());
    let (value, bars) = (scene.settings[part.param()], &scene.session.bars);
    // A cue may be as long as the song.
    let song = bars.start_of(Param::AccelBar.spec().bounds().1);
    let (value, range, unit) = match (part, sentence.cue) {
        (Part::From | Part::To, _) => (value, min..=max, "x"),
        (Part::Gap, _) => (value, min..=max, "beats"),
        (Part::Over, Some(_)) => (sentence.beats, min..=song, "beats"),
        (Part::Over, None) => {
            let unit = sentence.beats / value;
            (sentence.beats, min * unit..=max * unit, "beats")
        }
        (Part::Every, cue) => (cue.and_then(Cue::every).unwrap_or(0.0), 0.0..=song, "beats"),
        (Part::Bar, Some(cue)) => (bars.at(cue.beats().end + 1e-6).number + 1.0, 2.0..=max, ""),
        (Part::Bar, None) => {
            let length = sentence.bars.unwrap_or(0.0);
            (value + length, min + length..=max + length, "")
        }
    };
    (Number { value, range }, unit)
}
