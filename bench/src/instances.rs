//! What one more instance costs.

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result};
use clap_host::{Plugin, Processor, Setup};

use crate::plugins::chord;
use crate::work::{BLOCK, VOICES};

const INSTANCES: usize = 32;

/// The mean milliseconds to create and activate one more instance, and the MiB that it then holds.
pub fn measure(bundle: &Path) -> Result<[f64; 2]> {
    let create = || -> Result<(Processor, Plugin)> {
        let mut plugin = Plugin::load(bundle)?;
        Ok((plugin.activate(Setup::default())?, plugin))
    };
    let _library_is_loaded = create()?;
    let (before, start) = (resident_mebibytes()?, Instant::now());
    let mut instances =
        (0..INSTANCES).map(|_| create()).collect::<Result<Vec<(Processor, Plugin)>>>()?;
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    for (processor, _) in &mut instances {
        processor.process(BLOCK, &chord(VOICES, 0).collect(), None)?;
    }
    let figures =
        [milliseconds, resident_mebibytes()? - before].map(|total| total / INSTANCES as f64);
    // Freed memory would be reused by the next measurement, and hide its growth.
    std::mem::forget(instances);
    Ok(figures)
}

fn resident_mebibytes() -> Result<f64> {
    let status =
        std::fs::read_to_string("/proc/self/status").context("memory is measured only on Linux")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).context("no VmRSS")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? / 1024.0)
}
