//! Presets: their file format, the factory's, the user's library, and the thread for file work.

mod factory;
mod file_name;
pub mod files;
mod folder;
mod json;
mod library;
#[cfg(test)]
mod tests;
mod worker;

pub use factory::factory;
pub use folder::{Item, Listing};
pub use library::{Library, Stored};
pub use worker::{Reply, Request, Worker};

use crate::Product;
use crate::document::Document;
use crate::params::Settings;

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
