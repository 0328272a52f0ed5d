//! File names that are safe on Linux, macOS and Windows, for any name that a person types.

/// Well within every file system's 255, with room for a hash and the extension.
const MAX_STEM_BYTES: usize = 120;

/// Different names get different file names, though some file systems then ignore case.
pub fn file_name(name: &str) -> String {
    let mut stem = String::new();
    for (index, character) in name.char_indices() {
        if stem.len() > MAX_STEM_BYTES {
            return format!("{stem}%-{:016x}.json", hash(name));
        }
        let is_unsafe = character.is_control()
            || r#"<>:"/\|?*%"#.contains(character)
            || (index == 0 && (character == '.' || is_windows_device(name)));
        if is_unsafe {
            stem += &format!("%{:02X}", u32::from(character));
        } else {
            stem.push(character);
        }
    }
    stem + ".json"
}

fn is_windows_device(name: &str) -> bool {
    let base = name.split('.').next().unwrap_or(name).trim_end().to_uppercase();
    let port = base.strip_prefix("COM").or(base.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&base.as_str())
        || port.is_some_and(|port| port.chars().count() == 1 && port.starts_with(char::is_numeric))
}

/// FNV-1a: unlike the standard library's hash, it is the same in every release.
fn hash(name: &str) -> u64 {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    name.bytes().fold(0xcbf2_9ce4_8422_2325, mix)
}
