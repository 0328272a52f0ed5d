//! Which function, or other item, a line of Rust is in. A wrong line number then shows.

use std::ops::Range;

use anyhow::{Result, ensure};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Ident, ImplItemFn, Item, TraitItemFn, Type};

use super::format::Hunk;

#[derive(Default)]
pub struct Scopes {
    /// Each item's lines, counted from 0, and its description. Outer items come first.
    items: Vec<(Range<usize>, String)>,
    /// The type or trait whose methods are being visited.
    owner: String,
}

impl Scopes {
    pub fn of(source: &str) -> Result<Self> {
        let mut scopes = Self::default();
        scopes.visit_file(&syn::parse_file(source)?);
        Ok(scopes)
    }

    /// The innermost item with the first of the `replaced` lines, or with both sides of an insertion.
    pub fn around(&self, replaced: &Range<usize>) -> &str {
        let holds = |lines: &Range<usize>| {
            lines.contains(&replaced.start)
                && (lines.start < replaced.start || !replaced.is_empty())
        };
        self.items.iter().rfind(|(lines, _)| holds(lines)).map_or("at top level", |(_, it)| it)
    }

    /// Each hunk comes with the name of its patch.
    pub fn check(&self, hunks: &[(&str, &Hunk)]) -> Result<()> {
        let fault = |&(patch, hunk): &(&str, &Hunk)| {
            let (place, scope) = (hunk.place(), self.around(&hunk.replaced));
            let said = if hunk.scope.is_empty() { "nothing" } else { &hunk.scope };
            (scope != said).then(|| format!("{patch}: `{place}` is {scope}, but says {said}"))
        };
        let faults: Vec<String> = hunks.iter().filter_map(fault).collect();
        ensure!(faults.is_empty(), "{}", faults.join("\n"));
        Ok(())
    }

    fn note(&mut self, item: &impl Spanned, name: String) {
        let span = item.span();
        self.items.push((span.start().line - 1..span.end().line, format!("in {name}")));
    }

    fn note_method(&mut self, method: &impl Spanned, name: &Ident) {
        self.note(method, format!("fn {}::{name}", self.owner));
    }
}

impl Visit<'_> for Scopes {
    fn visit_item(&mut self, item: &Item) {
        let (kind, name) = match item {
            Item::Enum(it) => ("enum", it.ident.to_string()),
            Item::Fn(it) => ("fn", it.sig.ident.to_string()),
            Item::Impl(it) => ("impl", type_name(&it.self_ty)),
            Item::Struct(it) => ("struct", it.ident.to_string()),
            Item::Trait(it) => ("trait", it.ident.to_string()),
            _ => return visit::visit_item(self, item),
        };
        self.note(item, format!("{kind} {name}"));
        let outer = std::mem::replace(&mut self.owner, name);
        visit::visit_item(self, item);
        self.owner = outer;
    }

    fn visit_impl_item_fn(&mut self, method: &ImplItemFn) {
        self.note_method(method, &method.sig.ident);
        visit::visit_impl_item_fn(self, method);
    }

    fn visit_trait_item_fn(&mut self, method: &TraitItemFn) {
        self.note_method(method, &method.sig.ident);
        visit::visit_trait_item_fn(self, method);
    }
}

fn type_name(of: &Type) -> String {
    match of {
        Type::Path(it) => it.path.segments.last().map(|last| last.ident.to_string()),
        Type::Reference(it) => Some(type_name(&it.elem)),
        _ => None,
    }
    .unwrap_or("_".to_owned())
}

#[cfg(test)]
mod tests {
    use super::super::format::Patch;
    use super::*;

    const SOURCE: &str = "\
use a::b;
impl<T> Tell for Bell<T> {
    /// Not the end: }
    fn ring() {
        impl Rope { fn pull() {} }
        let text = \"fn other() {\";
    }
    fn stop() {}
}
struct Rope {
    length: u8,
}
";

    fn check(place: &str) -> Result<()> {
        let patch = Patch::parse(&format!("@ src/x.rs {place}"))?;
        Scopes::of(SOURCE)?.check(&[("one", &patch.hunks[0])])
    }

    #[test]
    fn a_hunk_is_in_the_innermost_item_around_it() {
        for place in [
            "after 0 at top level",
            "after 1 at top level",
            "after 2 in impl Bell",
            "replace 3-7 in fn Bell::ring",
            "replace 5 in fn Rope::pull",
            "after 6 in fn Bell::ring",
            "after 7 in impl Bell",
            "replace 8 in fn Bell::stop",
            "after 11 in struct Rope",
            "after 12 at top level",
        ] {
            check(place).unwrap();
        }
    }

    #[test]
    fn a_hunk_that_names_another_function_or_none_is_told_its_own() {
        for (place, said) in
            [("after 6 in fn Bell::stop", "in fn Bell::stop"), ("after 6", "nothing")]
        {
            let expected =
                format!("one: `@ src/x.rs after 6` is in fn Bell::ring, but says {said}");
            assert_eq!(check(place).unwrap_err().to_string(), expected);
        }
    }
}
