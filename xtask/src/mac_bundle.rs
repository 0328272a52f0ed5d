//! A macOS bundle's identity and signature. The bundler gives both formats one id of its own and
//! version 1.0.0, and does not notice when signing fails.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace::{Run, write_if_changed};

/// `id` is the plugin's, to which the format is added: macOS finds a loaded bundle by its id.
pub fn finish(bundle: &Path, id: &str) -> Result<()> {
    write_if_changed(&bundle.join("Contents/Info.plist"), info_plist(bundle, id)?.as_bytes())?;
    // Apple silicon loads only signed code, and the signature covers that file.
    Command::new("codesign").args(["--force", "--sign", "-"]).arg(bundle).run()
}

fn info_plist(bundle: &Path, id: &str) -> Result<String> {
    let file = bundle.file_name().unwrap_or_default().to_string_lossy();
    let (name, format) = file.rsplit_once('.').with_context(|| format!("{file} has no format"))?;
    // Apple allows only the three numbers.
    let version = env!("CARGO_PKG_VERSION").split(['-', '+']).next().unwrap_or_default();
    let entries = [
        ("CFBundleDisplayName", name),
        ("CFBundleExecutable", name),
        ("CFBundleIdentifier", &format!("{id}.{format}")),
        ("CFBundleInfoDictionaryVersion", "6.0"),
        ("CFBundleName", name),
        ("CFBundlePackageType", "BNDL"),
        ("CFBundleShortVersionString", version),
        ("CFBundleSignature", "????"),
        ("CFBundleVersion", version),
    ];
    let entries = entries.map(|(key, text)| format!("  <key>{key}</key><string>{text}</string>\n"));
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<plist version=\"1.0\"><dict>\n{}  \
         <key>NSHighResolutionCapable</key><true/>\n</dict></plist>\n",
        entries.concat()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_has_an_id_of_its_own_and_our_version() {
        for format in ["clap", "vst3"] {
            let text = info_plist(Path::new(&format!("a.b/My FX.{format}")), "org.my.fx").unwrap();
            let value =
                |key: &str| text.split(&format!("{key}</key><string>")).nth(1)?.split('<').next();
            assert_eq!(value("CFBundleIdentifier").unwrap(), format!("org.my.fx.{format}"));
            assert_eq!(value("CFBundleExecutable"), Some("My FX"));
            for key in ["CFBundleVersion", "CFBundleShortVersionString"] {
                assert!(env!("CARGO_PKG_VERSION").starts_with(value(key).unwrap()));
            }
        }
    }
}
