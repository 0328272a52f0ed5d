//! The benchmarks. `cargo xtask bench` builds what they need and starts them.

mod csound;
mod generator;
mod instances;
mod peers;
mod plugins;
mod race;
mod rows;
mod stopwatch;
mod supercollider;
mod work;
mod worst_case;

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use stickpoint_engine::vectors;

use crate::plugins::Plugins;

fn main() -> Result<()> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [instrument, effect, gain, scratch] =
        <[PathBuf; 4]>::try_from(paths).map_err(|_| anyhow!("run `cargo xtask bench`"))?;
    let plugins = Plugins { instrument, effect, gain };
    let cpu = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let is_about_model = |line: &&str| line.starts_with("model") || line.starts_with("cpu family");
    cpu.lines().filter(is_about_model).take(3).for_each(|line| println!("{line}"));

    for (name, bundle) in [("instrument", &plugins.instrument), ("effect", &plugins.effect)] {
        let [milliseconds, mebibytes] = instances::measure(bundle)?;
        println!(
            "One more {name}: {milliseconds:.1} ms to create and activate, {mebibytes:.1} MiB"
        );
    }
    race::run(&rows::all(&plugins)?, &vectors::available(), &scratch)
}
