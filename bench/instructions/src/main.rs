//! Counts the instructions of single blocks. Unlike times, counts are the same in every run.
//!
//! It starts itself under callgrind once for each block, and leaves the profiles beside itself.

mod blocks;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use stickpoint_engine::vectors;

use crate::blocks::CASES;

fn main() -> Result<()> {
    match env::args().nth(1) {
        Some(id) => play(&id),
        None => count_all(&env::current_exe()?),
    }
}

/// Under callgrind. It prints the instruction set, since valgrind's processor lacks AVX-512.
fn play(id: &str) -> Result<()> {
    let case = CASES.iter().find(|case| case.id == id).context("it takes no arguments")?;
    case.play()?;
    print!("{}", vectors::available().last().map_or("", |set| set.name));
    Ok(())
}

fn count_all(program: &Path) -> Result<()> {
    println!("Instructions for one block of 64 samples, with 64 voices of three lanes:");
    for case in CASES {
        let profile = program.with_file_name(format!("callgrind.{}", case.id));
        let output = Command::new("valgrind")
            .args(["--tool=callgrind", "--quiet", "--toggle-collect=*::counted"])
            .arg(format!("--callgrind-out-file={}", profile.display()))
            .arg(program)
            .arg(case.id)
            .output()
            .context("cannot start valgrind")?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let (count, set) = (total(&profile)?, String::from_utf8_lossy(&output.stdout));
        println!("  {:26}{count:>9}  {set}  {}", case.name, profile.display());
    }
    Ok(())
}

fn total(profile: &Path) -> Result<u64> {
    let text = fs::read_to_string(profile)?;
    let total = text.lines().find_map(|line| line.strip_prefix("totals: ")?.parse().ok());
    total.filter(|&total| total > 0).context("nothing was counted: the program needs its symbols")
}
