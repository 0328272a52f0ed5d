//! Times every row on every instruction set in turns with the peers, so that all meet the same noise.

use std::path::Path;

use anyhow::{Context, Result};
use stickpoint_engine::vectors::Vectors;

use crate::peers;
use crate::work::Score;

const RUNS: usize = 3;
const ROUNDS_A_RUN: usize = 5;

/// One line of the table.
pub struct Row<'a> {
    pub name: &'static str,
    pub beside: Beside,
    pub measure: Box<dyn Fn(Vectors) -> Result<f64> + 'a>,
}

/// What a row's figure is compared with.
#[derive(Clone, Copy)]
pub enum Beside {
    Nothing,
    /// How many times as fast it is as the faster peer.
    Peers(Score),
    /// How many times the time of the row with this name it takes.
    Row(&'static str),
}

/// A row's figure on one instruction set, and its ratio.
type Figures = [f64; 2];

/// Prints the median and the range of the runs, each of which is the median of its rounds.
pub fn run(rows: &[Row], sets: &[Vectors], scratch: &Path) -> Result<()> {
    let mut peer_times: Vec<Vec<[f64; 2]>> = vec![Vec::new(); rows.len()];
    let mut rounds: Vec<Vec<Vec<Figures>>> = Vec::new();
    for number in 1..=RUNS * ROUNDS_A_RUN {
        eprintln!("Round {number} of {}", RUNS * ROUNDS_A_RUN);
        let mut round: Vec<Vec<Figures>> = Vec::new();
        for (row, peer_times) in rows.iter().zip(&mut peer_times) {
            if let Beside::Peers(score) = row.beside {
                peer_times.push(peers::time_both(score, scratch)?);
            }
            let figures = sets.iter().enumerate().map(|(column, &set)| {
                let ours =
                    (row.measure)(set).with_context(|| format!("{}, on {}", row.name, set.name))?;
                let ratio = match row.beside {
                    Beside::Nothing => f64::NAN,
                    Beside::Peers(_) => {
                        peer_times.last().map_or(f64::NAN, |[a, b]| a.min(*b)) / ours
                    }
                    Beside::Row(name) => {
                        let other = rows.iter().zip(&round).find(|(row, _)| row.name == name);
                        ours / other.with_context(|| format!("no earlier row is \"{name}\""))?.1
                            [column][0]
                    }
                };
                Ok([ours, ratio])
            });
            round.push(figures.collect::<Result<Vec<Figures>>>()?);
        }
        rounds.push(round);
    }
    println!(
        "\n| Work | Beside |{}",
        sets.iter().map(|set| format!(" {} |", set.name)).collect::<String>()
    );
    for (index, row) in rows.iter().enumerate() {
        let beside = match row.beside {
            Beside::Nothing => String::new(),
            Beside::Row(name) => format!("× {name}"),
            Beside::Peers(_) => {
                let [csound, supercollider] =
                    [0, 1].map(|peer| median(peer_times[index].iter().map(|times| times[peer])));
                format!("× as fast as Csound {csound:.2}, SuperCollider {supercollider:.2}")
            }
        };
        let cell = |column: usize| {
            let runs = |part: usize| -> Vec<f64> {
                rounds
                    .chunks(ROUNDS_A_RUN)
                    .map(|run| median(run.iter().map(|round| round[index][column][part])))
                    .collect()
            };
            match row.beside {
                Beside::Nothing => format!(" {} |", spread(&runs(0), 3)),
                _ => format!(" {:.3}; {} |", median(runs(0)), spread(&runs(1), 2)),
            }
        };
        println!("| {} | {beside} |{}", row.name, (0..sets.len()).map(cell).collect::<String>());
    }
    Ok(())
}

fn spread(figures: &[f64], decimals: usize) -> String {
    let [least, most] =
        [f64::min, f64::max].map(|pick| figures.iter().copied().reduce(pick).unwrap_or(f64::NAN));
    format!("{:.decimals$} ({least:.decimals$}–{most:.decimals$})", median(figures.iter().copied()))
}

fn median(figures: impl IntoIterator<Item = f64>) -> f64 {
    let mut figures = Vec::from_iter(figures);
    figures.sort_by(f64::total_cmp);
    figures.get(figures.len() / 2).copied().unwrap_or(f64::NAN)
}
