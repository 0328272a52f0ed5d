//! The manual's tables are made from the parameter table.

use stickpoint_sound::{Group, Kind, Param, Product, Spec};

const MANUAL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/parameters.md");
const REWRITE_VARIABLE: &str = "STICKPOINT_REWRITE";

fn row(spec: &Spec) -> String {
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
    format!("| `{id}` | {name} | {products} | {range} | {default} | {help} |\n")
}

fn table(group: Group) -> String {
    let specs = Param::ALL.iter().map(|param| param.spec());
    format!(
        "\n## {}\n\n| Id | Name | In | Range | Default | Meaning |\n| --- | --- | --- | --- | --- | --- |\n{}",
        group.name(),
        specs.filter(|spec| spec.group == group).map(row).collect::<String>()
    )
}

#[test]
fn the_manual_lists_every_parameter() {
    let manual = std::fs::read_to_string(MANUAL).unwrap().replace("\r\n", "\n");
    let (introduction, tables) = manual.split_at(manual.find("\n## ").unwrap());
    let expected = Group::all().map(table).collect::<String>();
    if std::env::var_os(REWRITE_VARIABLE).is_some() {
        return std::fs::write(MANUAL, introduction.to_owned() + &expected).unwrap();
    }
    assert!(
        tables == expected,
        "run this test with {REWRITE_VARIABLE}=1 to bring {MANUAL} up to date"
    );
}
