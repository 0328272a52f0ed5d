//! Presets: their file format, the factory's, and the user's.

mod factory;
mod file_name;
mod json;
#[cfg(test)]
pub(crate) mod tests;
mod user;

pub use factory::factory;
use stickpoint_sound::{Document, Product, Settings};
pub use user::{Stored, UserPresets};

/// A whole sound: envelopes and parameter values.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub name: String,
    /// One line.
    pub description: String,
    pub tags: Vec<String>,
    /// The plugin that it was made for; `None` suits both.
    pub product: Option<Product>,
    pub document: Document,
    pub settings: Settings,
}

impl Preset {
    /// What a new instance plays.
    pub fn initial(product: Product) -> Self {
        Self {
            name: "Init".to_owned(),
            description: String::new(),
            tags: Vec::new(),
            product: Some(product),
            document: Document::initial(product),
            settings: Settings::default(),
        }
    }

    pub fn suits(&self, product: Product) -> bool {
        self.product.is_none_or(|own| own == product)
    }
}

/// How preset files and folders name a plugin.
pub const fn product_id(product: Product) -> &'static str {
    match product {
        Product::Instrument => "instrument",
        Product::Effect => "effect",
    }
}
