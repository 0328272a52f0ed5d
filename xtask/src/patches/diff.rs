//! `patch diff`: patches as unified diffs, with the lines that they remove and those around them.

use std::fmt::Write as _;
use std::io::{self, ErrorKind, Write as _};

use anyhow::{Result, ensure};

use super::copy::PatchedCopy;
use super::dependency::Dependency;
use super::format::{Hunk, Patch};

const CONTEXT: usize = 6;

/// Prints the patches that `name` selects, or all of them.
pub fn show(name: Option<&str>) -> Result<()> {
    let (mut text, mut paths) = (String::new(), Vec::new());
    for dependency in Dependency::all_patched()? {
        let mut patches = dependency.patches()?;
        paths.extend(patches.iter().map(|(path, _)| path.clone()));
        patches.retain(|(path, _)| name.is_none_or(|name| selects(name, path)));
        // Only patches that fit can be shown.
        PatchedCopy::new(&dependency, &patches)?;
        for (path, patch) in &patches {
            writeln!(text, "Patch: {path}\n{}", render(&dependency, patch)?)?;
        }
    }
    let (name, paths) = (name.unwrap_or_default(), paths.join("\n  "));
    ensure!(!text.is_empty(), "no patch or crate is named `{name}`. There are:\n  {paths}");
    match io::stdout().write_all(text.as_bytes()) {
        // A pager may be closed early.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// A name is a crate's or a patch's, or a longer part of the path.
fn selects(name: &str, path: &str) -> bool {
    let parts = |text: &str| format!("/{}/", text.trim_end_matches(".patch").trim_matches('/'));
    parts(path).contains(&parts(name))
}

fn render(dependency: &Dependency, patch: &Patch) -> Result<String> {
    let (mut text, name) = (format!("{}\n\n", patch.header.trim_end()), &dependency.name);
    for file in &patch.modules {
        let source = dependency.own_source(file)?;
        writeln!(
            text,
            "--- /dev/null\n+++ {name}/{file}\n@@ -0,0 +1,{} @@",
            source.lines().count()
        )?;
        source.lines().try_for_each(|line| writeln!(text, "+{line}"))?;
    }
    let mut hunks = Vec::from_iter(&patch.hunks);
    hunks.sort_by_key(|hunk| (&hunk.file, hunk.replaced.start, hunk.replaced.end));
    for hunks in hunks.chunk_by(|one, next| one.file == next.file) {
        let file = &hunks[0].file;
        writeln!(text, "--- {name}/{file}\n+++ {name}/{file}")?;
        text += &unified(&dependency.source(file)?, hunks, CONTEXT);
    }
    Ok(text)
}

/// `hunks` are one file's, in order. Those whose contexts meet are shown as one.
fn unified(pristine: &str, hunks: &[&Hunk], context: usize) -> String {
    let old: Vec<&str> = pristine.lines().collect();
    let (mut text, mut growth) = (String::new(), 0);
    for group in hunks.chunk_by(|one, next| next.replaced.start <= one.replaced.end + 2 * context) {
        let start = group[0].replaced.start.saturating_sub(context);
        let (mut lines, mut scopes, mut done) = (Vec::<(char, &str)>::new(), Vec::new(), start);
        for hunk in group {
            lines.extend(old[done..hunk.replaced.start].iter().map(|&line| (' ', line)));
            lines.extend(old[hunk.replaced.clone()].iter().map(|&line| ('-', line)));
            lines.extend(hunk.lines.iter().map(|line| ('+', line.as_str())));
            scopes.push(hunk.scope.as_str());
            done = hunk.replaced.end;
        }
        lines.extend(old[done..].iter().take(context).map(|&line| (' ', line)));
        scopes.dedup();
        let [before, after] =
            ['+', '-'].map(|other| lines.iter().filter(|it| it.0 != other).count());
        let (first, scopes) = (start as isize + 1, scopes.join(", "));
        text += &format!("@@ -{first},{before} +{},{after} @@ {scopes}\n", first + growth);
        text.extend(lines.iter().map(|(mark, line)| format!("{mark}{line}\n")));
        growth += after as isize - before as isize;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diff_shows_what_is_removed_and_what_is_around_it() {
        let text = "@ src/x.rs replace 2 in fn f\n+B\n+BB\n@ src/x.rs after 4 in fn g\n+E\n\
                    @ src/x.rs replace 9 in fn h";
        let patch = Patch::parse(text).unwrap();
        let expected = "@@ -1,5 +1,7 @@ in fn f, in fn g\n a\n-b\n+B\n+BB\n c\n d\n+E\n e\n\
                        @@ -8,2 +10,1 @@ in fn h\n h\n-i\n";
        let hunks = Vec::from_iter(&patch.hunks);
        assert_eq!(unified("a\nb\nc\nd\ne\nf\ng\nh\ni\n", &hunks, 1), expected);
    }

    #[test]
    fn a_name_is_whole_parts_of_a_path() {
        let path = "patches/nice-plug-core/transport.patch";
        for name in ["transport", "nice-plug-core", "nice-plug-core/transport", path] {
            assert!(selects(name, path), "{name}");
        }
        assert!(!selects("nice-plug", path) && !selects("port", path));
    }
}
