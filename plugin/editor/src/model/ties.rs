//! Ties to macros in an envelope that is being edited. Each point carries those that move it, so
//! that they follow it when others come and go.

use envelope_core::{Envelope, Moves, Point, Tie};

use super::draft::{MIN_GAP, Node, tidy};
use super::{Draft, Selection, Span};

/// A new tie stretches time by so many octaves each way.
const OCTAVES: f64 = 2.0;

/// A level with less room than this on one side is at the lane's edge.
const LEAST_ROOM: f64 = 0.05;

/// A bit for each of a draft's ties.
pub(super) type TieBits = u16;

/// The times or the levels of some points, which a macro could move.
#[derive(Clone, Debug, PartialEq)]
pub struct Movable {
    pub moves: Moves,
    pub points: Selection,
}

impl Movable {
    /// `None` without a point that can move: time starts at the first.
    pub fn new(moves: Moves, points: impl IntoIterator<Item = usize>) -> Option<Self> {
        let can_move = |&index: &usize| index > 0 || moves == Moves::Level;
        let points: Selection = points.into_iter().filter(can_move).collect();
        (!points.is_empty()).then_some(Self { moves, points })
    }

    /// Whether `tie` moves any of it.
    pub fn is_moved_by(&self, tie: &Tie) -> bool {
        tie.moves == self.moves && self.points.range(tie.first..=tie.last).next().is_some()
    }
}

impl Draft {
    /// Lets a macro move `movable`: by two octaves of time, or as far as the level has room both ways.
    pub fn tie(&mut self, movable: &Movable, macro_index: usize) {
        let [below, above] = self.room(movable);
        let amount = match movable.moves {
            Moves::Time => OCTAVES,
            Moves::Level if below.min(above) >= LEAST_ROOM => below.min(above),
            Moves::Level => below.max(above).max(self.height().length() / 4.0),
        };
        let bit = 1 << self.ties.len();
        self.ties.push(Tie { macro_index, moves: movable.moves, first: 0, last: 0, amount });
        self.nodes_of(movable).for_each(|node| node.ties |= bit);
    }

    /// How far its levels can fall and rise within the lane.
    pub fn room(&self, movable: &Movable) -> [f64; 2] {
        let levels = movable.points.iter().filter_map(|&index| self.point(index));
        let (levels, lane) = (Span::around(levels.map(|point| point.y)), self.height());
        [levels.from - lane.from, lane.to - levels.to].map(tidy)
    }

    /// Frees `movable` from a macro. Other points of the same tie stay tied.
    pub fn untie(&mut self, movable: &Movable, macro_index: usize) {
        let bits = self.bits(|tie| (tie.moves, tie.macro_index) == (movable.moves, macro_index));
        self.nodes_of(movable).for_each(|node| node.ties &= !bits);
    }

    /// Frees every point from a macro.
    pub fn untie_all(&mut self, macro_index: usize) {
        let bits = self.bits(|tie| tie.macro_index == macro_index);
        self.nodes.iter_mut().for_each(|node| node.ties &= !bits);
    }

    /// Removes the tie that had this `index` when the draft was opened.
    pub fn remove_tie(&mut self, index: usize) {
        self.nodes.iter_mut().for_each(|node| node.ties &= !(1 << index));
    }

    /// Sets the amount of the tie that had this `index` when the draft was opened.
    pub fn set_reach(&mut self, index: usize, amount: f64) {
        if let Some(tie) = self.ties.get_mut(index).filter(|_| !amount.is_nan()) {
            tie.amount = tidy(amount.clamp(-tie.moves.max_amount(), tie.moves.max_amount()));
        }
    }

    /// Follows a `change` of the selected levels, or of all, so that a tie reaches what it did.
    pub(super) fn map_reaches(&mut self, is_for_all: bool, change: impl Fn(f64) -> f64) {
        for index in 0..self.ties.len() {
            let mut members = self.nodes.iter().enumerate().filter(|(_, it)| it.has_tie(index));
            let is_changed =
                members.clone().all(|(at, _)| is_for_all || self.range().contains(&at));
            let Tie { moves, amount, .. } = self.ties[index];
            if let Some(y) = members.next().map(|(_, node)| node.point.y)
                && moves == Moves::Level
                && is_changed
            {
                self.set_reach(index, change(y + amount) - change(y));
            }
        }
    }

    /// `point`, with the ties of the point or the segment that it lies on.
    pub(super) fn node_on_curve(&self, point: Point) -> Node {
        let index = self.nodes.partition_point(|node| node.point.x < point.x - MIN_GAP / 2.0);
        let ties = match self.nodes.get(index) {
            Some(node) if node.point.x < point.x + MIN_GAP / 2.0 => node.ties,
            _ => index.checked_sub(1).map_or(0, |before| self.ties_after(before)),
        };
        Node { ties, ..Node::plain(point) }
    }

    /// Those of a new point between the one at `index` and the next.
    fn ties_after(&self, index: usize) -> TieBits {
        let [before, after] =
            [index, index + 1].map(|at| self.nodes.get(at).map_or(0, |it| it.ties));
        after & (before | self.time_bits())
    }

    /// The tied levels of one point, and the tied times of another.
    pub(super) fn mixed_ties(&self, levels: &Node, times: &Node) -> TieBits {
        (levels.ties & !self.time_bits()) | (times.ties & self.time_bits())
    }

    pub(super) fn time_bits(&self) -> TieBits {
        self.bits(|tie| tie.moves == Moves::Time)
    }

    /// One for each run of neighbours that a tie holds.
    pub(super) fn finished_ties(&self) -> Vec<Tie> {
        let mut ties: Vec<Tie> = Vec::new();
        for (index, &tie) in self.ties.iter().enumerate() {
            let mut first = 0;
            for run in self.nodes.chunk_by(|a, b| a.has_tie(index) == b.has_tie(index)) {
                let last = first + run.len() - 1;
                if run[0].has_tie(index) && (last > 0 || tie.moves == Moves::Level) {
                    ties.push(Tie { first, last, ..tie });
                }
                first = last + 1;
            }
        }
        ties
    }

    fn bits(&self, is_meant: impl Fn(&Tie) -> bool) -> TieBits {
        bits(&self.ties, is_meant)
    }

    fn nodes_of(&mut self, movable: &Movable) -> impl Iterator<Item = &mut Node> {
        let nodes = self.nodes.iter_mut().enumerate();
        nodes.filter_map(|(index, node)| movable.points.contains(&index).then_some(node))
    }
}

impl Node {
    fn has_tie(&self, index: usize) -> bool {
        self.ties & (1 << index) != 0
    }
}

pub(super) fn bits(ties: &[Tie], is_meant: impl Fn(&Tie) -> bool) -> TieBits {
    ties.iter().enumerate().filter(|(_, tie)| is_meant(tie)).map(|(index, _)| 1 << index).sum()
}

/// What `tie` moves in `envelope`, in a musician's words where there are some.
pub fn tie_name(envelope: &Envelope, tie: &Tie) -> String {
    let (first, last, end) = (tie.first.max(1), tie.last, envelope.points().len() - 1);
    let (stick, loop_point) = (envelope.stick(), envelope.loop_point());
    let points = |first: usize| match first == last {
        true => format!("point {}", last + 1),
        false => format!("points {} to {}", first + 1, last + 1),
    };
    let word = match tie.moves {
        Moves::Level if stick == Some(tie.first) && loop_point.is_none() => "sustain",
        Moves::Level => return format!("level of {}", points(tie.first)),
        Moves::Time if loop_point == Some(first - 1) && stick == Some(last) => "rate",
        Moves::Time if stick == Some(first - 1) && last == end => "release",
        Moves::Time if loop_point.is_some() => return format!("time of {}", points(first)),
        Moves::Time if first == 1 && last == end => "length",
        Moves::Time if last == 1 => "attack",
        Moves::Time if first > 1 && last == stick.unwrap_or(end) => "decay",
        Moves::Time => return format!("time of {}", points(first)),
    };
    word.to_owned()
}
