//! The pages in the middle of the deck.

use stickpoint_sound::{Page, Param, Product, Role, Settings};

/// Those that `product` has a parameter on.
pub fn all(product: Product) -> impl Iterator<Item = Page> {
    use Page::*;
    let has = move |&page: &Page| Param::of(product).any(|param| param.spec().page == page);
    [Source, Time, Accelerando, Slots, Band, Midi].into_iter().filter(has)
}

/// Its title, and what is on it.
pub fn words(page: Page, product: Product) -> [&'static str; 2] {
    match (page, product) {
        (Page::Source, Product::Instrument) => ["Voice", "The oscillator, and how keys play it."],
        (Page::Source, Product::Effect) => ["Trigger", "What starts the envelopes."],
        (Page::Time, _) => ["Time", "Seconds or beats, and knobs that stretch time."],
        (Page::Accelerando, _) => {
            ["Accelerando", "Build-ups, rolls and stutters that speed up or slow down."]
        }
        (Page::Slots, _) => ["Slots", "Morphing between slots, and playing them from keys."],
        (Page::Band, _) => ["Band", "The frequencies that the amp lane shapes."],
        (Page::Midi, Product::Instrument) => {
            ["MIDI", "Bends, MPE, and what is sent to other gear."]
        }
        (Page::Midi, Product::Effect) => ["MIDI", "Notes and lanes sent to other gear."],
        (Page::Lane | Page::Output, _) => ["", ""],
    }
}

pub fn has_picture(page: Page, product: Product) -> bool {
    matches!(page, Page::Accelerando | Page::Band)
        || (page, product) == (Page::Source, Product::Effect)
}

/// Whether it holds something that changes the sound and that the canvas does not show.
pub fn is_in_use(page: Page, product: Product, settings: &Settings) -> bool {
    let mut notable = Param::of(product).filter(|param| param.is(Role::Notable));
    notable.any(|param| param.spec().page == page && settings[param] != param.spec().default)
}
