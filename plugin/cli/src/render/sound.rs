//! The preset that is rendered, with the changes that the arguments ask for.

use anyhow::{Context, Result};
use stickpoint_library::Preset;
use stickpoint_library::import::Imported;
use stickpoint_sound::{Param, Product, Settings, SlotId, TriggerSource};

use super::Options;
use crate::console::{self, could_not};
use crate::{envelopes, presets};

/// The effect plays if there is an input. A MIDI file needs none, so there the sound decides.
pub fn load(options: &Options) -> Result<(Product, Preset)> {
    let usual = if options.input.is_some() { Product::Effect } else { Product::Instrument };
    let found = presets::find(&options.preset, usual)?;
    let needs_effect = matches!(&found, Imported::Preset(preset) if preset.needs_effect())
        || options.changes.product() == Product::Effect;
    let product = if needs_effect && options.writes_midi() { Product::Effect } else { usual };
    Ok((product, prepare(found, options, product)?))
}

fn prepare(found: Imported, options: &Options, product: Product) -> Result<Preset> {
    options.changes.check(product)?;
    let preset = match found {
        Imported::Preset(preset) if !options.reading.picks() => *preset,
        found => arrange(found, options, product)?,
    };
    let preset = options.changes.apply(preset, product)?;
    let slot = preset.settings.slot(Param::Slot);
    let plays = |id: SlotId| id == slot || preset.is_cued(product, id);
    let wants_sidechain =
        preset.settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Sidechain;
    let advice = match (product, preset.suits(product)) {
        (Product::Instrument, false) => "was made for the effect, which needs --input",
        (Product::Instrument, true) if !preset.document.cues.is_empty() => {
            "has cues, which only the effect plays, and that needs --input"
        }
        (Product::Effect, false) => "was made for the instrument, which plays without --input",
        (Product::Effect, true) if wants_sidechain && options.sidechain.is_none() => {
            "is triggered by the sidechain, which needs --sidechain"
        }
        _ if slot != SlotId::FIRST && preset.document[slot].is_empty() => {
            &format!("has nothing in slot {}", slot.number())
        }
        _ if options.changes.loads_in_vain(plays) && !preset.settings.is_on(Param::SlotKeys) => {
            &format!("plays slot {}; choose with --slot, or --set slot_keys=play", slot.number())
        }
        _ => return Ok(preset),
    };
    console::tell(format_args!("note: {} {advice}", preset.name));
    Ok(preset)
}

/// Bare envelopes play with default parameters.
fn arrange(found: Imported, options: &Options, product: Product) -> Result<Preset> {
    envelopes::tell_of_lost_cues(&found, &options.preset);
    let mut envelopes = options.reading.take(found, &options.preset, true)?;
    let uses_slots = options.changes.chooses_slots();
    envelopes.check_playable(uses_slots).with_context(|| could_not("play", &options.preset))?;
    if !uses_slots {
        envelopes.drop_redeclared();
    }
    let mut settings = Settings::default();
    options.changes.set_shared(&mut settings);
    let preset = envelopes.to_preset(product, &settings, SlotId::FIRST);
    if !uses_slots && SlotId::ALL[1..].iter().any(|&slot| !preset.document[slot].is_empty()) {
        console::tell(format_args!(
            "note: slot 1 plays; choose with --set slot=N, or with --envelope: {}",
            envelopes::names(&envelopes.entries)
        ));
    }
    Ok(preset)
}
