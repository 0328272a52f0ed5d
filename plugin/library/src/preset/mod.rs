//! Presets: their file format, the factory's, and the user's.

mod cues;
mod factory;
mod file_name;
mod json;
mod layout;
mod slots;
#[cfg(test)]
pub(crate) mod tests;
mod user;

pub use factory::factory;
pub use slots::SlotSound;
use stickpoint_sound::{Document, Param, Product, Role, Settings};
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
    /// The set-up parameters that it names although they have their defaults.
    pub setup_resets: Vec<Param>,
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
            setup_resets: Vec::new(),
        }
    }

    pub fn suits(&self, product: Product) -> bool {
        self.product.is_none_or(|own| own == product)
    }

    /// What loading it sets. The user's set-up stays, but for what the preset names.
    pub fn values(&self, product: Product) -> Vec<(Param, f64)> {
        let is_named = |param: Param| {
            self.settings[param] != param.spec().default || self.setup_resets.contains(&param)
        };
        let is_set =
            |&param: &Param| !param.is(Role::Live) && (!param.is(Role::Setup) || is_named(param));
        Param::of(product).filter(is_set).map(|param| (param, self.settings[param])).collect()
    }
}

/// How preset files and folders name a plugin.
pub const fn product_id(product: Product) -> &'static str {
    match product {
        Product::Instrument => "instrument",
        Product::Effect => "effect",
    }
}
