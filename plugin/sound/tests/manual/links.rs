//! Every link and picture in the project's Markdown leads to a file, and to a heading in it.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::{read, root};

/// These are also read away from the repository: in the package, and on a registry's page.
const STANDALONE: [&str; 2] = ["docs/install.md", "envelope-core/README.md"];

fn pages(folder: &Path) -> Vec<PathBuf> {
    let visit = |entry: fs::DirEntry| match entry.file_name().to_string_lossy() {
        name if name.starts_with('.') || name == "target" => Vec::new(),
        name if name.ends_with(".md") => vec![entry.path()],
        _ if entry.file_type().unwrap().is_dir() => pages(&entry.path()),
        _ => Vec::new(),
    };
    fs::read_dir(folder).unwrap().map(Result::unwrap).flat_map(visit).collect()
}

fn parse(text: &str) -> Parser<'_> {
    Parser::new_ext(text, Options::ENABLE_TABLES)
}

/// The targets of its links and pictures, but for those on the web.
fn links(text: &str) -> Vec<String> {
    let targets = parse(text).filter_map(|event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => Some(dest_url),
        _ => None,
    });
    targets.filter(|target| !target.contains("://")).map(String::from).collect()
}

/// The anchors of its headings, as GitHub spells them.
fn anchors(text: &str) -> Vec<String> {
    let (mut anchors, mut words) = (Vec::new(), String::new());
    for event in parse(text) {
        match event {
            Event::Start(Tag::Heading { .. }) => words.clear(),
            Event::Text(text) | Event::Code(text) => words.push_str(&text),
            Event::End(TagEnd::Heading(_)) => {
                words.retain(|letter| letter.is_alphanumeric() || " -_".contains(letter));
                anchors.push(words.to_lowercase().replace(' ', "-"));
            }
            _ => {}
        }
    }
    anchors
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    target.exists() && (anchor.is_empty() || anchors(&read(&target)).iter().any(|it| it == anchor))
}

#[test]
fn every_link_leads_somewhere() {
    let pages = pages(root());
    assert!(pages.contains(&root().join("docs").join("README.md")));
    let mut broken = Vec::new();
    for page in &pages {
        let links = links(&read(page)).into_iter().filter(|link| !leads_somewhere(page, link));
        broken.extend(links.map(|link| format!("{}: {link}", page.display())));
    }
    assert!(broken.is_empty(), "broken links:\n{}", broken.join("\n"));
}

#[test]
fn the_index_lists_every_page() {
    let docs = root().join("docs");
    let listed = links(&read(&docs.join("README.md")));
    for page in pages(&docs) {
        let name = page.file_name().unwrap().to_string_lossy().into_owned();
        assert!(name == "README.md" || listed.contains(&name), "docs/README.md lacks {name}");
    }
}

#[test]
fn pages_that_are_read_elsewhere_link_to_no_file() {
    for page in STANDALONE {
        for link in links(&read(&root().join(page))) {
            assert!(link.starts_with('#'), "{page} links to {link}");
        }
    }
}

#[test]
fn a_missing_file_or_heading_is_found() {
    let text = "## The `swing`, in 4/4\n\n| a |\n| - |\n| [b](b.md#c) ![d](d.png) `[e](e.md)` |";
    assert_eq!(links(text), ["b.md#c", "d.png"]);
    assert_eq!(anchors(text), ["the-swing-in-44"]);

    let page = root().join("README.md");
    assert!(leads_somewhere(&page, "docs/parameters.md#amp"));
    for link in ["docs/parameters.md#none", "docs/none.md", "#none"] {
        assert!(!leads_somewhere(&page, link), "{link}");
    }
}
