//! The manual's tables are made from the parameter table.

use stickpoint_sound::{Group, Kind, Page, Param, Product, Role, Spec};

use crate::{check_generated, in_docs, read};

const HEADING: &str = "\
| In the editor | In the host | Id | Plugin | Range | Default | Per slot | Meaning |
| --- | --- | --- | --- | --- | --- | --- | --- |
";

/// The tab or the panel that shows it.
fn place(spec: &Spec) -> &'static str {
    match (spec.page, spec.group, spec.products) {
        (Page::Lane, Group::Lane(lane), _) => lane.spec().name,
        // Declick stands with the amp lane, though it serves the others too.
        (Page::Lane, Group::Macros, _) => "Below the canvas",
        (Page::Lane, ..) => "Amp",
        (Page::Source, _, [Product::Instrument]) => "Voice",
        (Page::Source, _, [Product::Effect]) => "Trigger",
        (Page::Source, ..) => "Voice or Trigger",
        (Page::Time, ..) => "Time",
        (Page::Accelerando, ..) => "Accelerando",
        (Page::Slots, ..) => "Slots",
        (Page::Band, ..) => "Band",
        (Page::Midi, ..) => "MIDI",
        (Page::Output, ..) => "Output",
    }
}

fn in_the_editor(param: Param) -> String {
    // These are words of a sentence or items of a menu, so their labels alone would not find them.
    let words = match param {
        Param::EditMark => return "Not shown".to_owned(),
        Param::AccelEnd => "to",
        Param::AccelLength => "over",
        Param::AccelInBars => "over … bars",
        Param::AccelScope => "from each …, or landing on",
        Param::AccelBar => "landing on bar …, less the length",
        Param::AccelLand => "… > Land on beat",
        Param::AccelSteps => "in steps",
        Param::AccelStops => "stop",
        Param::AccelSwell => "swell",
        Param::TriggerRate => "Every …",
        _ => param.spec().label,
    };
    format!("{} > **{words}**", place(param.spec()))
}

fn row(param: Param) -> String {
    let spec = param.spec();
    let products = match spec.products {
        [Product::Instrument] => "instrument",
        [Product::Effect] => "effect",
        _ => "both",
    };
    let (min, max) = spec.bounds();
    let range = match spec.kind {
        Kind::Number(..) | Kind::Integer(..) => format!("{min} to {max}"),
        Kind::Choice { ids, .. } => format!("`{}`", ids.join("`, `")),
        Kind::Switch => "off, on".to_owned(),
    };
    let (Spec { id, name, help, .. }, default) = (spec, spec.format(spec.default));
    let shown = in_the_editor(param);
    let own = if param.is(Role::Ownable) { "yes" } else { "no" };
    format!("| {shown} | {name} | `{id}` | {products} | {range} | {default} | {own} | {help} |\n")
}

fn table(group: Group) -> String {
    let params = Param::ALL.iter().copied().filter(|param| param.spec().group == group);
    format!("\n## {}\n\n{HEADING}{}", group.name(), params.map(row).collect::<String>())
}

#[test]
fn the_manual_lists_every_parameter() {
    let path = in_docs("parameters.md");
    let page = read(&path);
    let introduction = &page[..page.find("\n## ").unwrap()];
    let tables: String = Group::all().map(table).collect();
    check_generated(&path, &format!("{introduction}{tables}"), |old, new| old == new);
}
