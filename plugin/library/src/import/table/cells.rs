//! Splits a line of a table into cells.

/// The most cells that are looked at in one line.
const MAX_CELLS: usize = 256;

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

/// Whether the line is a comment, a rule, or a row of empty cells.
pub fn is_blank(line: &str) -> bool {
    const SPREADSHEET_ERRORS: [&str; 7] =
        ["#N/A", "#DIV", "#VALUE", "#REF", "#NUM", "#NAME", "####"];
    let line = line.trim_start();
    let is_error = SPREADSHEET_ERRORS.iter().any(|error| line.starts_with(error))
        && line.trim_end().ends_with(|c: char| c.is_ascii_digit());
    line.starts_with("//")
        || (line.starts_with('#') && !is_error)
        || line.chars().all(|c| c.is_whitespace() || ",;|\"-=:+".contains(c))
}
