//! `stickpoint presets`, and finding the preset that an argument names.

use std::path::Path;

use anyhow::{Result, anyhow, bail};
use stickpoint_library::import::Imported;
use stickpoint_library::text::one_line;
use stickpoint_library::{Preset, Stored, UserPresets, factory, product_id};
use stickpoint_sound::Product;

use crate::console;
use crate::envelopes::import_file;

/// Prints a line for each preset: its name, plugin, origin, description and tags.
pub fn list() -> Result<()> {
    let describe = |preset: &Preset, origin: &str| {
        let plugin = preset.product.map_or("both", product_id);
        let tags: String = preset.tags.iter().map(|tag| format!(" #{tag}")).collect();
        format!("{:24}  {plugin:10}  {origin:7}  {}{tags}", preset.name, preset.description)
    };
    let own = Product::ALL.into_iter().flat_map(stored).map(|stored| match &stored.preset {
        Ok(preset) => describe(preset, "user"),
        Err(cause) => {
            format!(
                "{:24}  {:10}  user     {}: {cause}",
                stored.name,
                "broken",
                stored.path.display()
            )
        }
    });
    let lines = factory().iter().map(|preset| describe(preset, "factory")).chain(own);
    console::print(&lines.map(|line| one_line(line.trim_end()) + "\n").collect::<String>())
}

/// What the file `argument` holds or, if there is no such file, the preset of that name.
pub fn find(argument: &Path, product: Product) -> Result<Imported> {
    match argument == "-" || (argument.exists() && !argument.is_dir()) {
        true => import_file(argument),
        false => Ok(Imported::Preset(Box::new(by_name(&argument.to_string_lossy(), product)?))),
    }
}

/// The user's presets come before the factory's, and those for `product` before the other's.
fn by_name(name: &str, product: Product) -> Result<Preset> {
    let mut products = Product::ALL;
    products.sort_by_key(|&other| other != product);
    let candidates = || {
        products.into_iter().flat_map(|product| {
            let own = stored(product).into_iter().map(|stored| (stored.name, stored.preset));
            let built_in = factory().iter().filter(move |preset| preset.suits(product)).cloned();
            let built_in = built_in.chain([Preset::initial(product)]);
            own.chain(built_in.map(|preset| (preset.name.clone(), Ok(preset))))
        })
    };
    let found = (candidates().find(|(candidate, _)| candidate == name))
        .or_else(|| candidates().find(|(candidate, _)| loosely(candidate) == loosely(name)));
    match found {
        Some((_, preset)) => {
            preset.map_err(|cause| anyhow!("the preset {name} is broken: {cause}"))
        }
        None => bail!("{name} is neither a file nor a preset; `stickpoint presets` lists them"),
    }
}

/// A name without its case, and with spaces for the signs that stand for them.
pub fn loosely(name: &str) -> String {
    name.to_lowercase().replace(['-', '_'], " ")
}

fn stored(product: Product) -> Vec<Stored> {
    let listed = UserPresets::of_user(product).list();
    listed.inspect_err(|cause| console::tell(format_args!("note: {cause}"))).unwrap_or_default()
}
