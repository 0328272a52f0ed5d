//! One work's licence texts: those that it ships, and standard ones for what it leaves out.

use std::fs;
use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};
use spdx::{Expression, LicenseReq, ParseMode};

/// How the names of licence files and their folders begin.
const NAMES: [&str; 6] = ["licen", "unlicen", "copying", "copyright", "notice", "authors"];
/// So many letters from the middle of a licence show that a file has it, and does not only name it.
const SAMPLE_LETTERS: usize = 60;

pub struct Work {
    pub name: String,
    /// An SPDX expression.
    pub licence: Option<String>,
    pub holders: String,
    pub origin: String,
    /// The texts that it ships.
    pub files: Vec<String>,
}

impl Work {
    pub fn texts(&self) -> Result<Vec<String>> {
        let mut texts = self.files.clone();
        let Some(licence) = &self.licence else {
            ensure!(!texts.is_empty(), "it names no licence and ships none");
            return Ok(texts);
        };
        let expression = Expression::parse_mode(licence, ParseMode::LAX);
        let expression = expression.map_err(|error| anyhow!("its licence is unknown:\n{error}"))?;
        let unmet =
            expression.evaluate_with_failures(|it| self.ships(it)).err().unwrap_or_default();
        for LicenseReq { license, addition } in unmet.into_iter().map(|it| &it.req) {
            let Some(id) = license.id() else { bail!("it ships no text for {license}") };
            texts.push(self.with_holders(id.text()));
            texts.extend(addition.as_ref().and_then(|it| it.id()).map(|it| it.text().to_owned()));
        }
        Ok(texts)
    }

    fn ships(&self, required: &LicenseReq) -> bool {
        // A licence of its own has no standard text to look for.
        let Some(id) = required.license.id() else { return !self.files.is_empty() };
        let standard = letters(id.text());
        let sample = &standard
            [standard.len() / 2..(standard.len() / 2 + SAMPLE_LETTERS).min(standard.len())];
        self.files.iter().any(|file| letters(file).contains(sample))
    }

    /// Fills in a standard text's line such as `Copyright <year> <owner>`.
    fn with_holders(&self, standard: &str) -> String {
        let filled = |line: &str| match line.starts_with("Copyright") && line.contains("<year>") {
            true => format!("Copyright (c) {}", self.holders),
            false => line.to_owned(),
        };
        Vec::from_iter(standard.trim_end().lines().map(filled)).join("\n")
    }
}

fn letters(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphabetic).map(|it| it.to_ascii_lowercase()).collect()
}

/// Those in a crate's folder, and those beside the fonts that it embeds.
pub fn licence_files(folder: &Path, are_all_licences: bool) -> Result<Vec<String>> {
    let beside_fonts = folder.ends_with("fonts");
    let mut texts = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
        let is_licence = are_all_licences || NAMES.iter().any(|start| name.starts_with(start));
        if path.is_dir() && (is_licence || name == "fonts") {
            texts.extend(licence_files(&path, is_licence)?);
        } else if is_licence || beside_fonts && name.ends_with(".txt") {
            texts.push(String::from_utf8_lossy(&fs::read(path)?).trim_end().replace('\r', ""));
        }
    }
    texts.retain(|text| !text.is_empty());
    Ok(texts)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(licence: Option<&str>, files: &[&str]) -> Result<Vec<String>> {
        let (name, origin) = Default::default();
        let files = files.iter().map(|&file| file.to_owned()).collect();
        Work { name, licence: licence.map(str::to_owned), holders: "Ada".into(), origin, files }
            .texts()
    }

    #[test]
    fn a_standard_text_stands_in_only_for_a_licence_that_is_needed_and_missing() {
        let mit = spdx::license_id("MIT").unwrap().text().replace('\n', "\n  ");
        assert_eq!(texts(Some("MIT/Apache-2.0"), &[&mit]).unwrap(), [mit.as_str()]);
        for (licence, file) in
            [("MIT AND ISC", mit.as_str()), ("ISC", "This is under the ISC licence.")]
        {
            let texts = texts(Some(licence), &[file]).unwrap();
            assert_eq!((texts.len(), texts[0].as_str()), (2, file));
            assert!(texts[1].starts_with("ISC License\n\nCopyright (c) Ada\n"), "{}", texts[1]);
        }
    }

    #[test]
    fn a_work_without_any_text_is_refused() {
        for licence in [None, Some("LicenseRef-Mine"), Some("Do as you like")] {
            assert!(texts(licence, &[]).is_err(), "{licence:?}");
        }
        assert_eq!(texts(None, &["Mine."]).unwrap(), ["Mine."]);
    }
}
