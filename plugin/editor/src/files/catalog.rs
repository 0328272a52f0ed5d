//! The presets that can be loaded, and which of them the sound came from.

use std::path::Path;

use stickpoint_library::{Preset, Stored, factory};
use stickpoint_sound::{Cue, Label, Param, Product};

use super::slotting;
use crate::scene::Scene;

/// Hosts hold parameters as `f32`, so a value comes back this much changed on their scale.
const ROUNDING: f64 = 1e-4;

#[derive(Default)]
pub struct Catalog {
    pub stored: Vec<Stored>,
}

pub struct Item<'a> {
    /// Where the preset is from, a slash, and its name. Projects remember it.
    pub key: String,
    pub name: &'a str,
    pub preset: Result<&'a Preset, &'a String>,
    /// The user's file; a factory preset has none.
    pub path: Option<&'a Path>,
}

pub fn user_key(name: &str) -> String {
    format!("user/{name}")
}

impl Catalog {
    /// The user's presets, then the factory's.
    pub fn items(&self, product: Product) -> impl Iterator<Item = Item<'_>> {
        let stored = self.stored.iter().map(|stored| Item {
            key: user_key(&stored.name),
            name: &stored.name,
            preset: stored.preset.as_ref(),
            path: Some(&stored.path),
        });
        let built_in = factory().iter().map(|preset| Item {
            key: format!("factory/{}", preset.name),
            name: &preset.name,
            preset: Ok(preset),
            path: None,
        });
        stored.chain(built_in).filter(move |item| item.preset.map_or(true, |p| p.suits(product)))
    }

    pub fn loaded(&self, scene: &Scene) -> Option<&Preset> {
        let key = scene.session.preset()?;
        self.items(scene.product).find(|item| item.key == key)?.preset.ok()
    }

    pub fn current(&self, scene: &Scene) -> (String, bool) {
        let Some(key) = scene.session.preset() else {
            return ("Init".to_owned(), differs(scene, &Preset::initial(scene.product)));
        };
        let name = key.split_once('/').map_or(key, |(_, name)| name);
        (name.to_owned(), self.loaded(scene).is_some_and(|preset| differs(scene, preset)))
    }

    /// With a cue chosen, it goes through the builds in that cue's slot.
    pub fn step(&self, scene: &mut Scene, by: isize) {
        let cued = scene.session.chosen_cue().map(Cue::slot);
        let suits =
            |item: &Item| item.preset.is_ok_and(|it| cued.is_none() || slotting::is_build(it));
        let items: Vec<Item> = self.items(scene.product).filter(suits).collect();
        let current = items.iter().position(|item| match cued {
            Some(slot) => scene.session.document()[slot].label == Label::fitted(item.name),
            None => Some(&*item.key) == scene.session.preset(),
        });
        let index = current.map_or(by.min(0), |index| index as isize + by);
        let index = index.checked_rem_euclid(items.len() as isize).unwrap_or(0);
        if let Some(Item { key, preset: Ok(preset), .. }) = items.get(index as usize) {
            match cued {
                Some(slot) => drop(slotting::load(scene, slot, preset)),
                None => load(scene, Some(key.clone()), preset),
            }
        }
    }
}

/// One step of undo, through the host's parameter setters.
pub fn load(scene: &mut Scene, key: Option<String>, preset: &Preset) {
    let values = preset.values(scene.product);
    scene.session.load(scene.shell, key, preset.document.clone(), &values);
    scene.view.fit();
    if scene.product == Product::Instrument && !preset.document.cues.is_empty() {
        scene.warn(format!("{} has cues, which only the effect plays.", preset.name));
    }
}

pub fn load_file(scene: &mut Scene, preset: &Preset) {
    load(scene, Some(format!("file/{}", preset.name)), preset);
}

fn differs(scene: &Scene, preset: &Preset) -> bool {
    let shared = scene.shared();
    let has_moved = |(param, value): (Param, f64)| {
        let [now, then] = [shared[param], value].map(|value| param.spec().normalize(value));
        (now - then).abs() > ROUNDING
    };
    *scene.session.document() != preset.document
        || preset.values(scene.product).into_iter().any(has_moved)
}
