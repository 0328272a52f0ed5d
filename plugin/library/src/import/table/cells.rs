//! Splits a line of a table into cells.

use crate::import::number::is_number;

/// The most cells that are looked at in one line.
pub const MAX_CELLS: usize = 256;

/// What Praat lists where a sound has no pitch.
pub const UNDEFINED: &str = "--undefined--";

/// Stands for any run of white space.
pub const SPACES: char = ' ';

/// In the order in which they are tried: a comma may be a decimal comma beside all but the last.
pub const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', SPACES];

/// The cells, trimmed and without their quotation marks, up to the last that is not empty.
pub fn split(line: &str, separator: char) -> Vec<&str> {
    let mut is_quoted = false;
    let is_boundary = |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && (c == separator || (separator == SPACES && c.is_whitespace()))
    };
    let mut cells: Vec<&str> = line
        .split(is_boundary)
        .map(|cell| cell.trim().trim_matches('"').trim())
        .filter(|cell| separator != SPACES || !cell.is_empty())
        .take(MAX_CELLS)
        .collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// Whether the line is a rule, or a row of empty cells.
pub fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || ",;|\"-=:+".contains(c))
}

/// What follows the comment sign, if the line is a comment.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let is_comment = line.starts_with("//")
        || line.starts_with("* ")
        || line.starts_with('#') && !has_failed_cells(line);
    is_comment.then(|| line.trim_start_matches(['#', '/', '*']))
}

/// Whether it is a row in which a spreadsheet or a script could not work out some of the numbers.
pub fn has_failed_cells(line: &str) -> bool {
    let is_boundary = |c: char| c.is_whitespace() || ",;|\"".contains(c);
    let cells = || line.split(is_boundary).filter(|cell| !cell.is_empty()).take(MAX_CELLS);
    let Some(first) = cells().next() else { return false };
    let is_row = line
        .trim_start()
        .strip_prefix(first)
        .is_some_and(|rest| rest.starts_with([',', ';', '\t']));
    is_error(first) && is_row
        || (is_error(first) || cells().nth(1).is_some())
            && cells().any(is_failed)
            && cells().all(|cell| is_failed(cell) || is_number(cell))
}

/// Whether it stands where a number should.
pub fn is_failed(cell: &str) -> bool {
    let is_too_narrow = cell.len() >= 4 && cell.bytes().all(|byte| byte == b'#');
    is_error(cell) || is_too_narrow || is_missing(cell)
}

/// Such as `#REF!`, `#DIV/0!`, `#NAME?` and `#N/A`, in any language.
fn is_error(cell: &str) -> bool {
    let Some(name) = cell.strip_prefix('#') else { return false };
    let is_shouted = name.chars().any(char::is_uppercase) && !name.chars().any(char::is_lowercase);
    is_shouted && (name.ends_with(['!', '?']) || name.starts_with("N/") || name == "NV")
}

pub fn is_missing(cell: &str) -> bool {
    ["nan", "na", "n/a", "null", "none", UNDEFINED]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word))
        || cell.starts_with("Err:")
}
