//! The work as a Csound score, with `expsega`.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::work::{self, BLOCK, Job, LADDER, NOTE_SEGMENTS, SAMPLE_RATE, START, Score};

pub fn prepare(score: Score, folder: &Path) -> Result<Command> {
    let envelope = |scale: f64| {
        let segments = work::segments(&LADDER, NOTE_SEGMENTS)
            .map(|(duration, y)| format!(", {duration}, {}", y * scale));
        format!("expsega {}{}", START * scale, segments.collect::<String>())
    };
    // `vco2`, `butterlp` and `foscili` read their frequencies and the index once a block.
    let instrument = match score.job {
        Job::Envelope => format!("aamp {}", envelope(1.0)),
        Job::Voice => format!(
            "aamp {}\napitch {}\nacut {}\nasaw vco2 0.01, p4 * (1 + k(apitch))\nout butterlp(asaw, k(acut)) * aamp",
            envelope(1.0),
            envelope(0.5),
            envelope(8000.0)
        ),
        Job::Fm => format!(
            "aamp {}\napitch {}\naindex {}\nout foscili(aamp, p4 * (1 + k(apitch)), 1, 2, k(aindex))",
            envelope(0.01),
            envelope(0.5),
            envelope(4.0)
        ),
    };
    let length = work::note_seconds();
    let mut notes = format!("f 0 {}\n", score.notes as f64 * length);
    for note in 0..score.notes {
        let line = |voice: usize| {
            format!("i 1 {} {length} {}\n", note as f64 * length, work::hertz(voice))
        };
        notes.extend((0..score.voices).map(line));
    }
    let header =
        format!("sr = {SAMPLE_RATE}\nksmps = {BLOCK}\nnchnls = 1\n0dbfs = 1\ngisaw vco2init 1");
    std::fs::write(folder.join("work.orc"), format!("{header}\ninstr 1\n{instrument}\nendin\n"))?;
    std::fs::write(folder.join("work.sco"), notes)?;
    let mut csound = Command::new("csound");
    csound.args(["--nosound", "--nodisplays", "--messagelevel=0", "work.orc", "work.sco"]);
    Ok(csound)
}
