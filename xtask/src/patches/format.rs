//! The text of a patch: a header, then line numbers and new lines. See `docs/patches.md`.

use std::fmt;
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};

#[derive(Default)]
pub struct Patch {
    /// Everything before the first hunk.
    pub header: String,
    /// The files that it adds, as paths within the crate.
    pub modules: Vec<String>,
    pub hunks: Vec<Hunk>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Hunk {
    /// Within the crate, with `/` between its parts.
    pub file: String,
    /// The pristine lines that give way, counted from 0. It is empty for an insertion.
    pub replaced: Range<usize>,
    /// What those lines are in, such as `in fn Wrapper::process`.
    pub scope: String,
    pub lines: Vec<String>,
}

impl Patch {
    pub fn parse(text: &str) -> Result<Self> {
        let mut patch = Self::default();
        for (line, number) in text.lines().zip(1..) {
            patch.take(line).with_context(|| format!("line {number}"))?;
        }
        Ok(patch)
    }

    fn take(&mut self, line: &str) -> Result<()> {
        match (line.split_at_checked(1), self.hunks.last_mut()) {
            (Some(("@", place)), _) => self.begin(place)?,
            (Some(("+", new)), Some(hunk)) => hunk.lines.push(new.to_owned()),
            (_, None) if self.modules.is_empty() => self.header += &format!("{line}\n"),
            (None, _) if line.is_empty() => {}
            (Some(("+", _)), None) => bail!("a new module's lines belong in its own file"),
            _ => bail!("a line after the header must begin with `@` or `+`"),
        }
        Ok(())
    }

    fn begin(&mut self, place: &str) -> Result<()> {
        let number = |text: &str| text.parse().with_context(|| format!("`{text}` is no number"));
        let words: Vec<&str> = place.split_whitespace().collect();
        let replaced = match words[..] {
            [_, "new"] => None,
            [_, "after", line, ..] => Some(number(line)?..number(line)?),
            [_, "replace", lines, ..] => {
                let (first, last) = lines.split_once('-').unwrap_or((lines, lines));
                let (first, last): (usize, usize) = (number(first)?, number(last)?);
                ensure!((1..=last).contains(&first), "`{lines}` is no range of lines");
                Some(first - 1..last)
            }
            _ => bail!("expected `@ FILE after LINE`, `@ FILE replace FIRST-LAST` or `@ FILE new`"),
        };
        // Cargo does not follow a change to an overridden crate's manifest.
        let file = words[0].to_owned();
        let is_source = file.starts_with("src/") && !file.contains("..");
        ensure!(is_source, "a patch can change only files in src/, not {file}");
        let Some(replaced) = replaced else {
            ensure!(self.hunks.is_empty(), "new modules come before the hunks");
            self.modules.push(file);
            return Ok(());
        };
        self.hunks.push(Hunk { file, replaced, scope: words[3..].join(" "), lines: Vec::new() });
        Ok(())
    }

    /// The first line of a field of the header, if it has any text.
    pub fn field(&self, name: &str) -> Option<&str> {
        let mut lines = self.header.lines();
        let value = lines.find_map(|line| line.strip_prefix(name)?.strip_prefix(':'))?.trim();
        (!value.is_empty()).then_some(value)
    }
}

impl Hunk {
    /// Its first line in a patch, without the scope.
    pub fn place(&self) -> String {
        let Self { file, replaced, .. } = self;
        match replaced.len() {
            0 => format!("@ {file} after {}", replaced.end),
            1 => format!("@ {file} replace {}", replaced.end),
            _ => format!("@ {file} replace {}-{}", replaced.start + 1, replaced.end),
        }
    }
}

impl fmt::Display for Patch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{}", self.header.trim_end())?;
        self.modules.iter().try_for_each(|file| writeln!(out, "\n@ {file} new"))?;
        for hunk in &self.hunks {
            writeln!(out, "\n{} {}", hunk.place(), hunk.scope)?;
            hunk.lines.iter().try_for_each(|line| writeln!(out, "+{line}"))?;
        }
        Ok(())
    }
}

/// A line of a patched file.
pub struct Line<'a> {
    pub text: &'a str,
    /// The name of the patch that wrote it.
    pub patch: Option<&'a str>,
}

/// Applies one file's hunks, each of which comes with the name of its patch.
pub fn apply<'a>(pristine: &'a str, mut hunks: Vec<(&'a str, &'a Hunk)>) -> Result<Vec<Line<'a>>> {
    hunks.sort_by_key(|(_, hunk)| (hunk.replaced.start, hunk.replaced.end));
    let old: Vec<&str> = pristine.lines().collect();
    let kept = |&text: &&'a str| Line { text, patch: None };
    let (mut new, mut done, mut previous) = (Vec::new(), 0, "");
    for (name, Hunk { file, replaced, lines, .. }) in hunks {
        ensure!(replaced.end <= old.len(), "{name}: {file} has only {} lines", old.len());
        let line = replaced.start + 1;
        ensure!(done <= replaced.start, "{previous} and {name} both change {file} at line {line}");
        new.extend(old[done..replaced.start].iter().map(kept));
        new.extend(lines.iter().map(|text| Line { text, patch: Some(name) }));
        (done, previous) = (replaced.end, name);
    }
    new.extend(old[done..].iter().map(kept));
    Ok(new)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn patched(texts: &[&str]) -> Result<String> {
        let patches = texts.iter().map(|text| Patch::parse(text)).collect::<Result<Vec<_>>>()?;
        let named = ["one", "two"].into_iter().zip(&patches);
        let hunks = named.flat_map(|(name, patch)| patch.hunks.iter().map(move |h| (name, h)));
        let lines = apply("a\nb\nc\nd\n", hunks.collect())?;
        Ok(lines.iter().map(|line| format!("{}\n", line.text)).collect())
    }

    #[test]
    fn patches_count_the_pristine_lines_and_so_apply_in_any_order() {
        let one = "@ src/x.rs after 0\n+top\n+\n@ src/x.rs replace 4\n";
        let two = "@ src/x.rs replace 2-3\r\n+middle\r\n\r\n@ src/x.rs after 1\r\n+next";
        for order in [[one, two], [two, one]] {
            assert_eq!(patched(&order).unwrap(), "top\n\na\nnext\nmiddle\n");
        }
    }

    #[test]
    fn a_patch_that_does_not_fit_is_refused_with_its_place() {
        for (texts, error) in [
            (&["@ src/x.rs replace 1-2", "@ src/x.rs after 1"][..], "one and two both change"),
            (&["@ src/x.rs replace 5"], "one: src/x.rs has only 4 lines"),
            (&["@ src/x.rs replace 0"], "line 1: `0` is no range"),
            (&["@ src/x.rs after 1\n-a"], "line 2: a line after the header"),
            (&["@ src/x.rs new\n+a"], "line 2: a new module's lines"),
            (&["@ src/../Cargo.toml after 1"], "line 1: a patch can change only"),
        ] {
            let said = format!("{:#}", patched(texts).unwrap_err());
            assert!(said.starts_with(error), "{said}");
        }
    }

    #[test]
    fn a_patch_is_written_as_it_was_read() {
        let text = "Crate: x 1.0.0\nTest:\n\n@ src/z.rs new\n\n@ src/x.rs after 2 in fn f\n+a\n\
                    \n@ src/x.rs replace 3 in fn f\n\n@ src/y.rs replace 1-2 at top level\n+ b\n";
        let patch = Patch::parse(text).unwrap();
        assert_eq!(patch.to_string(), text);
        assert_eq!((patch.field("Crate"), patch.field("Test")), (Some("x 1.0.0"), None));
    }
}
