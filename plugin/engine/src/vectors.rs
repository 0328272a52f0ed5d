//! The instruction sets that the kernels are compiled for.

use fearless_simd::Level;

/// With the `forced-vectors` feature, which no bundle has, this names the set to use.
pub const VARIABLE: &str = "STICKPOINT_VECTORS";

#[derive(Clone, Copy, Debug)]
pub struct Vectors {
    pub name: &'static str,
    pub level: Level,
}

/// Every set that this processor runs, the widest last.
pub fn available() -> Vec<Vectors> {
    #[cfg(target_arch = "x86_64")]
    let sets = [
        ("SSE2", Some(Level::baseline())),
        ("SSE4.2", Level::new().as_sse4_2().map(Level::Sse4_2)),
        ("AVX2", Level::new().as_avx2().map(Level::Avx2)),
        ("AVX-512", Level::new().as_avx512().map(Level::Avx512)),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let sets =
        [(if cfg!(target_arch = "aarch64") { "NEON" } else { "scalar" }, Some(Level::new()))];
    sets.into_iter().filter_map(|(name, level)| Some(Vectors { name, level: level? })).collect()
}

pub(crate) fn chosen() -> Level {
    #[cfg(feature = "forced-vectors")]
    if let Ok(name) = std::env::var(VARIABLE)
        && let Some(forced) = available().iter().find(|set| set.name == name)
    {
        return forced.level;
    }
    Level::new()
}
