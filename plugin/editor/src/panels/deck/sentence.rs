//! A build as a sentence of four lines. It has only the words that apply to what starts the build.

use egui::{Rect, Ui};
use stickpoint_sound::{Choice, Launch, Param, Product, RampEnd, RollRate};

use super::accelerando::{start, words};
use super::parts::Part;
use crate::areas;
use crate::double_click::is_clicked_once;
use crate::layout::Cut;
use crate::model::{Build, Change, Place, format_note};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, Field, Icon, Line, field, menu, own};

pub const WIDTH: f32 = 312.0;
const LINE: f32 = 19.0;
/// The first word of a line, and the gap after it.
const LEAD: f32 = 32.0;

pub fn show(line: &mut Line) {
    // The card has room to spare above and below its fields.
    let rect = line.rest.with_min_y(line.rest.top() - 2.0).with_max_y(line.rest.bottom() + 4.0);
    let step = (rect.height() - LINE) / 3.0;
    let [first, second, third, fourth] = [0.0, 1.0, 2.0, 3.0].map(|count| {
        let top = rect.top() + count * step;
        rect.with_min_y(top).with_max_y(top + LINE)
    });
    let place = line.scene.session.place(&line.scene.settings);

    lead(line, first, "From");
    line.typed(Part::From, 62.0);
    line.label("to");
    line.typed(Part::To, 62.0);
    let smoothly = ("smoothly", "The speed changes with every hit.", 66.0);
    either(line, Param::AccelSteps, [smoothly, ("in steps", Param::AccelSteps.spec().help, 62.0)]);

    if place == Place::Song {
        lead(line, second, "over");
        line.typed(Part::Over, 76.0);
        starter(line, place, 100.0);
        line.typed(Part::Bar, 76.0);
        areas::entrance(line.ui);
        line.rest = third;
    } else {
        line.rest = second;
        starter(line, place, 126.0);
        choice(line, 178.0, Param::Launch, |launch: Launch| match launch {
            Launch::Off => "starting at once".to_owned(),
            Launch::Bar => "starting on the next bar".to_owned(),
            _ => format!("starting on the next {}", Launch::NAMES[launch.index()]),
        });
        line.rest = third;
        ending(line);
    }
    if line.scene.session.cue().is_some() {
        lead(line, third, "plays");
        let usual = ["once", "every 2 bars", "every 4 bars", "every 8 bars", "every 16 bars"];
        suggested(line, Part::Every, 104.0, &usual);
    } else {
        line.label("then");
        let go_on = ("go on", "The last speed goes on after the ramp.", 42.0);
        either(line, Param::AccelStops, [go_on, ("stop", Param::AccelStops.spec().help, 38.0)]);
    }
    if (place, line.scene.product) == (Place::Song, Product::Effect) {
        another(line);
    }
    last_line(line, fourth);
}

fn last_line(line: &mut Line, rect: Rect) {
    lead(line, rect, "gap");
    suggested(line, Part::Gap, 54.0, &["none", "1/8", "1 beat", "2 beats", "1 bar"]);
    line.label("swell");
    let place = line.take(68.0);
    field::face(line.ui, line.scene, place, Param::AccelSwell, theme::ACCENT);
    let button = Button::new("Ramp options").label("…").flat();
    let button = button.show(line.ui, line.rest.cut_right(22.0));
    line.scene.hint(&button, "More about the ramp, and a way to remove it.");
    menu::below(&button, |ui| options(ui, line.scene));
    choice(line, 74.0, Param::Roll, |roll: RollRate| match roll {
        RollRate::Off => "no roll".to_owned(),
        _ => format!("roll {}", RollRate::NAMES[roll.index()]),
    });
}

fn options(ui: &mut Ui, scene: &mut Scene) {
    // A cue always lands.
    if scene.session.cue().is_none() {
        let (spec, mut lands) = (Param::AccelLand.spec(), scene.settings.is_on(Param::AccelLand));
        let land = ui.checkbox(&mut lands, spec.name);
        scene.hint(&land, spec.help);
        if land.changed() {
            scene.change(|change| change.set_in_ramp(Param::AccelLand, f64::from(lands)));
        }
        own::item(ui, scene, Param::AccelLand);
    }
    let remove = ui.button("Remove the ramp");
    scene.hint(&remove, "Takes back all that the build added.");
    if remove.clicked() {
        scene.retime(false, Change::remove_build);
    }
}

/// The buttons that add a further cue, at the right of the line.
fn another(line: &mut Line) {
    let more =
        Button::new("Other builds").icon(Icon::Down).show(line.ui, line.rest.cut_right(18.0));
    line.scene.hint(&more, "Adds a cue that slows down, or a tape stop.");
    let name = |build| words(build)[0].to_owned();
    let picked = menu::choose(&more, [Build::Down, Build::TapeStop], None, name);
    line.rest.cut_right(2.0);
    // It is not the invitation's button, from which the keyboard goes on to the landing bar.
    let button = Button::new(words(Build::Up)[0])
        .label("+ Build up")
        .salted("another")
        .accent(true, theme::ACCENT);
    let button = button.show(line.ui, line.rest.cut_right(84.0));
    line.scene.hint(&button, "Adds another build, on the next free phrase after the playhead.");
    if let Some(build) = picked.or(is_clicked_once(&button).then_some(Build::Up)) {
        start(line.scene, build);
    }
}

/// The menu of what starts the build.
fn starter(line: &mut Line, current: Place, width: f32) {
    let (scene, sentence) = (&*line.scene, line.scene.sentence());
    let product = scene.product;
    let name = |place: Place| match (place, product) {
        (Place::Song, _) => "landing on a bar",
        (Place::Trigger, Product::Effect) => "from each trigger",
        (Place::Key | Place::Trigger, _) => "from each key",
    };
    let shown = match current {
        Place::Song if sentence.cue.is_some() => "landing on",
        Place::Song if sentence.bars.is_none() => "starting on",
        Place::Song if scene.settings.is_on(Param::AccelLand) => "landing on",
        Place::Song => "ending on",
        _ => name(current),
    };
    let button = Button::new(Param::AccelScope.spec().name).choice(shown);
    let button =
        line.button(button, width, "Whether the build has its place in the song, or is played.");
    let places = Place::all(product).iter().copied();
    let Some(place) = menu::choose(&button, places, Some(current), |it| name(it).to_owned()) else {
        return;
    };
    let (scene, mut result) = (&mut *line.scene, Ok(()));
    let playhead = scene.monitor.position().beat;
    scene.retime(false, |change| result = change.set_place(place, playhead));
    match (result, scene.key_of(scene.session.slot())) {
        (Err(problem), _) => scene.warn(problem),
        (Ok(()), Some(key)) if place == Place::Key => {
            scene.tell(format!("Hold {} to play it.", format_note(key.into())));
        }
        _ => {}
    }
}

/// How long a played build lasts.
fn ending(line: &mut Line) {
    let is_fitted = line.scene.settings.is_on(Param::AccelEndsOn);
    choice(
        line,
        if is_fitted { 192.0 } else { 56.0 },
        Param::AccelEndsOn,
        |end: RampEnd| match end.bars() {
            None => "over".to_owned(),
            Some(1.0) => "landing on the next bar".to_owned(),
            Some(bars) => format!("landing on the next {bars} bars"),
        },
    );
    if !is_fitted {
        line.typed(Part::Over, 76.0);
    }
}

/// Goes on in `rect`, after a first word that is as wide as the others.
fn lead(line: &mut Line, mut rect: Rect, word: &str) {
    line.rest = rect;
    line.label(word);
    rect.cut_left(LEAD);
    line.rest = rect;
}

fn either(line: &mut Line, switch: Param, options: [(&str, &str, f32); 2]) {
    if let Some(is_on) = line.either(switch.spec().name, options, line.scene.settings.is_on(switch))
    {
        line.scene.change(|change| change.set_in_ramp(switch, f64::from(is_on)));
    }
}

/// A parameter's menu, in the sentence's words.
fn choice<T: Choice + PartialEq>(
    line: &mut Line,
    width: f32,
    param: Param,
    name: impl Fn(T) -> String,
) {
    let (spec, current) = (param.spec(), line.scene.settings.choice::<T>(param));
    let button = line.button(Button::new(spec.name).choice(&name(current)), width, spec.help);
    if let Some(option) = menu::choose(&button, T::ALL.iter().copied(), Some(current), name) {
        line.scene.change(|change| change.choose(param, option));
    }
}

/// A typed part, with a menu of its `usual` texts.
fn suggested(line: &mut Line, part: Part, width: f32, usual: &[&str]) {
    line.typed(part, width);
    line.rest.min.x -= 4.0;
    let name = format!("{} choices", part.words(line.scene)[0]);
    let button = line.button(Button::new(&name).icon(Icon::Down).flat(), 14.0, "The usual ones.");
    let shown = part.format(line.scene);
    if let Some(text) =
        menu::choose(&button, usual.iter().copied(), shown.as_deref(), str::to_owned)
    {
        part.take(line.scene, text);
    }
}
