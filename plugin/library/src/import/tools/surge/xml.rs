//! The elements of an XML text, in order and without their nesting.

use xmlparser::{ElementEnd, Token, Tokenizer};

use crate::import::number::plain;
use crate::text::quoted;

/// Far more elements and attributes than a modulator's preset has.
const MAX_TOKENS: usize = 100_000;

pub struct Element<'a> {
    pub name: &'a str,
    attributes: Vec<(&'a str, &'a str)>,
}

impl Element<'_> {
    /// Without a `default`, the attribute must be there.
    pub fn number(&self, key: &str, default: Option<f64>) -> Result<f64, String> {
        match self.attributes.iter().find(|(name, _)| *name == key) {
            // Some versions write decimal commas where the system does.
            Some((_, value)) => plain(&value.trim().replace(',', "."))
                .ok_or_else(|| format!("\"{key}\" is {}, which is not a number", quoted(value))),
            None => default.ok_or_else(|| format!("\"{key}\" is missing")),
        }
    }
}

/// The name of the outermost element, if the text is XML.
pub fn root(text: &str) -> Option<&str> {
    tokens(text).map_while(Result::ok).find_map(|token| match token {
        Token::ElementStart { local, .. } => Some(local.as_str()),
        _ => None,
    })
}

pub fn elements(text: &str) -> Result<Vec<Element<'_>>, String> {
    let (mut elements, mut depth) = (Vec::<Element>::new(), 0);
    for (count, token) in tokens(text).enumerate() {
        let token = token.map_err(|error| {
            let line = error.pos().row as usize
                + text[..text.len() - text.trim_start().len()].matches('\n').count();
            format!("line {line}: the XML is damaged or cut off")
        })?;
        match (token, elements.last_mut()) {
            _ if count == MAX_TOKENS => return Err("the XML has too many parts".to_owned()),
            (Token::ElementStart { local, .. }, _) => {
                depth += 1;
                elements.push(Element { name: local.as_str(), attributes: Vec::new() });
            }
            (Token::Attribute { local, value, .. }, Some(element)) => {
                element.attributes.push((local.as_str(), value.as_str()));
            }
            (Token::ElementEnd { end: ElementEnd::Close(..) | ElementEnd::Empty, .. }, _) => {
                depth -= 1
            }
            _ => {}
        }
    }
    if depth == 0 { Ok(elements) } else { Err("the XML is cut off".to_owned()) }
}

/// The declaration has to come first.
fn tokens(text: &str) -> Tokenizer<'_> {
    Tokenizer::from(text.trim_start())
}
