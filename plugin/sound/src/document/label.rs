//! What a slot is called.

use std::str::FromStr;
use std::sync::Arc;

use crate::{one_line, quoted};

/// One line of up to [`Self::MAX_CHARS`] characters. Clones share it, and an empty one holds no
/// allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label(Option<Arc<str>>);

impl Label {
    pub const MAX_CHARS: usize = 32;

    /// As much of any text as fits, without spaces at its ends.
    pub fn fitted(text: &str) -> Self {
        let start: String = one_line(text).trim_start().chars().take(Self::MAX_CHARS).collect();
        Self::of_valid(start.trim_end())
    }

    pub fn as_str(&self) -> &str {
        self.0.as_deref().unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    fn of_valid(text: &str) -> Self {
        Self((!text.is_empty()).then(|| text.into()))
    }
}

/// Refuses what does not fit.
impl FromStr for Label {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let fault = match text.chars().count() {
            count if count > Self::MAX_CHARS => {
                format!("has {count} characters, more than the limit of {}", Self::MAX_CHARS)
            }
            _ if text.contains(char::is_control) => {
                "has a line break or another control character".to_owned()
            }
            _ => return Ok(Self::of_valid(text)),
        };
        Err(format!("the label {} {fault}", quoted(text)))
    }
}
