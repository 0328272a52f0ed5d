//! What the targets share.

use stickpoint_library::import::{ExportFormat, export, read_bytes, read_text};

/// Imports `bytes`. Whatever is accepted must come back the same from each export.
pub fn import_and_export(bytes: &[u8]) {
    let Ok(imported) = read_bytes(bytes, "file") else { return };
    for entry in imported.into_entries() {
        let Ok(envelope) = &entry.envelope else { continue };
        for format in [ExportFormat::Json, ExportFormat::Scorefile] {
            let text = export(format, [(entry.name.as_str(), envelope)]);
            let again = read_text(&text, "file").unwrap().into_entries();
            assert_eq!(again.len(), 1, "{text}");
            assert_eq!(again[0].envelope, entry.envelope, "{text}");
        }
    }
}
