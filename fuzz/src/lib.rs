//! What the targets share.

use stickpoint_library::import::{
    Entry, ExportFormat, Imported, Target, arrange, export, read_bytes, read_text,
};
use stickpoint_sound::{Lane, Product, SlotId};

/// Imports `bytes`. Whatever is accepted must come back the same from each exact export, and must
/// not pass the top of the amp lane once it is arranged.
pub fn import_and_export(bytes: &[u8]) {
    let Ok(imported) = read_bytes(bytes, "file") else { return };
    if let Imported::Score { sounds, .. } = &imported {
        check_arranged(sounds);
    }
    let entries = imported.into_entries();
    for entry in &entries {
        let Ok(envelope) = &entry.envelope else { continue };
        for format in ExportFormat::ALL {
            let text = export(format, [(entry.name.as_str(), envelope)]);
            let again = read_text(&text, "file").unwrap().into_entries();
            assert_eq!(again.len(), 1, "{text}");
            assert!(format == ExportFormat::SuperCollider || again[0].envelope == entry.envelope);
        }
    }
    let entries: Vec<_> = entries.into_iter().map(|entry| entry.with_lines().as_drawn()).collect();
    check_arranged(&entries);
}

fn check_arranged(entries: &[Entry]) {
    for lane in Lane::ALL.map(Some).into_iter().chain([None]) {
        let (product, slot) = (Product::Instrument, SlotId::FIRST);
        let target = Target { product, slot, lane, time_unit: None, tempo: 120.0 };
        for (_, lane, envelope) in arrange(entries, &target).lanes {
            let is_within = envelope.points().iter().all(|point| (0.0..=1.0).contains(&point.y));
            assert!(is_within || lane != Lane::Amp, "{envelope}");
        }
    }
}

/// The same for `bytes` after `opening`, which keeps the search within one format.
pub fn import_after(opening: &str, bytes: &[u8]) {
    import_and_export(&[opening.as_bytes(), bytes].concat());
}
