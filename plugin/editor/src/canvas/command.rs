//! What menus, buttons and keys can do to the envelope.

use envelope_core::{Envelope, Segment};

use crate::model::{Draft, Knot, Marker, Span};
use crate::scene::{Placement, Scene};

pub const COMMAND_KEY: &str = if cfg!(target_os = "macos") { "Cmd" } else { "Ctrl" };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Undo,
    Redo,
    SelectAll,
    Delete,
    Duplicate,
    Reverse,
    Flip,
    Normalize,
    Cut,
    Copy,
    Paste,
    PasteAfter,
    Mark(Marker),
    Smoothing,
    Bend,
    Line,
    Step,
    Hold,
    ZoomToSelection,
}

impl Command {
    pub const SEGMENTS: [Self; 5] =
        [Self::Smoothing, Self::Bend, Self::Line, Self::Step, Self::Hold];

    /// The name, the keys, and a hint. `#` stands for the command key.
    pub(super) fn words(self) -> [&'static str; 3] {
        match self {
            Self::Undo => ["Undo", "#+Z", "Takes back the last gesture."],
            Self::Redo => ["Redo", "#+Y", "Does again what was undone."],
            Self::SelectAll => ["Select all", "#+A", "Selects every point of the lane."],
            Self::Delete => ["Delete", "Del", "Removes the selected points."],
            Self::Duplicate => {
                ["Duplicate", "#+D", "Repeats the selection, or the lane, after itself."]
            }
            Self::Reverse => ["Reverse", "", "Plays the selection, or the lane, backwards."],
            Self::Flip => ["Flip", "", "Turns the selection, or the lane, upside down."],
            Self::Normalize => {
                ["Fill the lane", "", "Stretches the values from the lane's bottom to its top."]
            }
            Self::Cut => ["Cut", "#+X", "Copies the selected points as text, and removes them."],
            Self::Copy => ["Copy", "#+C", "Copies the selected points, or the lane, as text."],
            Self::Paste => {
                ["Paste", "#+V", "Replaces the lane with the envelope on the clipboard."]
            }
            Self::PasteAfter => {
                ["Paste after", "", "Inserts the clipboard's envelope after the selection."]
            }
            Self::Mark(Marker::Stick) => {
                ["Stick here", "S", "The envelope waits at this point until the note ends."]
            }
            Self::Mark(Marker::Loop) => {
                ["Loop from here", "L", "The envelope repeats from this point to the stick point."]
            }
            Self::Smoothing => [
                "Smoothing",
                "",
                "Approaches the point as a capacitor charges; above 1 it falls short.",
            ],
            Self::Bend => ["Bend", "", "A curve that lands exactly on the point."],
            Self::Line => ["Line", "", "A straight line to the point."],
            Self::Step => ["Step", "", "Jumps to the point's value at once."],
            Self::Hold => ["Hold", "", "Stays where it is for the length of the segment."],
            Self::ZoomToSelection => {
                ["Zoom to selection", "Z", "Fills the canvas with the selection."]
            }
        }
    }

    pub fn name(self) -> &'static str {
        self.words()[0]
    }

    pub fn hint(self) -> &'static str {
        self.words()[2]
    }

    /// The entry of [`Self::SEGMENTS`] that describes `segment`.
    pub fn for_segment(segment: Segment) -> Self {
        match segment {
            Segment::Smoothing(0.0) => Self::Step,
            Segment::Smoothing(f64::INFINITY) => Self::Hold,
            Segment::Smoothing(_) => Self::Smoothing,
            Segment::Bend(0.0) => Self::Line,
            Segment::Bend(_) => Self::Bend,
        }
    }

    pub fn is_enabled(self, scene: &Scene) -> bool {
        let selection = scene.session.selection();
        let count = scene.session.envelope().map_or(0, |envelope| envelope.points().len());
        match self {
            Self::Undo => scene.session.can_undo(),
            Self::Redo => scene.session.can_redo(),
            Self::Paste => true,
            Self::SelectAll | Self::Copy | Self::PasteAfter | Self::Flip | Self::Normalize => {
                count > 0
            }
            Self::Duplicate => count > 1 && selection.last() != Some(&0),
            Self::Reverse => count > 1,
            Self::Delete | Self::ZoomToSelection => count > 1 && !selection.is_empty(),
            Self::Cut => selection.len() > 1,
            Self::Mark(Marker::Stick) => selection.len() == 1,
            Self::Mark(Marker::Loop) => selection.len() == 1 && !selection.contains(&(count - 1)),
            Self::Smoothing | Self::Bend | Self::Line | Self::Step | Self::Hold => {
                selection.last() > Some(&0)
            }
        }
    }

    /// Whether the last selected point already is what the command makes it.
    pub fn is_in_force(self, scene: &Scene) -> bool {
        let Some((envelope, &index)) =
            scene.session.envelope().zip(scene.session.selection().last())
        else {
            return false;
        };
        match self {
            Self::Mark(Marker::Stick) => envelope.stick() == Some(index),
            Self::Mark(Marker::Loop) => envelope.loop_point() == Some(index),
            _ => envelope.points().get(index).is_some_and(|p| Self::for_segment(p.segment) == self),
        }
    }

    pub fn run(self, scene: &mut Scene) {
        if !self.is_enabled(scene) {
            return;
        }
        let selection = scene.session.selection().clone();
        match self {
            Self::Undo => scene.session.undo(scene.shell),
            Self::Redo => scene.session.redo(scene.shell),
            Self::SelectAll => scene.session.select(0..stickpoint_sound::MAX_POINTS),
            Self::Delete => scene.edit(Draft::delete),
            Self::Duplicate => scene.edit(Draft::duplicate),
            Self::Reverse => scene.edit(|draft| {
                if selection.len() == 1 {
                    draft.deselect();
                }
                draft.reverse();
            }),
            Self::Flip => scene.edit(Draft::flip),
            Self::Normalize => {
                scene.edit(Draft::normalize);
                scene.view.fit();
            }
            Self::Cut | Self::Copy => {
                let excerpt = || scene.session.draft()?.excerpt();
                let whole = scene.session.envelope().cloned();
                let envelope: Option<Envelope> =
                    if selection.len() > 1 { excerpt() } else { whole };
                if envelope.is_some_and(|envelope| scene.copy(envelope.to_string()))
                    && self == Self::Cut
                {
                    scene.edit(Draft::delete);
                }
            }
            Self::Paste => scene.paste(Placement::WholeLane),
            Self::PasteAfter => scene.paste(Placement::AfterSelection),
            Self::Mark(marker) => {
                let index = selection.last().copied().filter(|_| !self.is_in_force(scene));
                scene.edit(|draft| draft.mark(marker, index));
            }
            Self::Smoothing | Self::Bend | Self::Line | Self::Step | Self::Hold => {
                scene.edit(|draft| draft.map_segments(|segment| self.convert(segment)));
            }
            Self::ZoomToSelection => {
                // One point alone stands for the segment that leads to it.
                let last = selection.last().map_or(1, |&last| last.max(1));
                let first = selection.first().map_or(0, |&first| first.min(last - 1));
                let Some(played) = scene.played() else { return };
                let times = [first, last].into_iter().filter_map(|index| played.knots.get(index));
                scene.view.show(Span::around(times.map(|knot| knot.time)));
            }
        }
    }

    fn convert(self, segment: Segment) -> Segment {
        match (self, Self::for_segment(segment)) {
            (wanted, present) if wanted == present => segment,
            (Self::Smoothing, Self::Bend) | (Self::Bend, Self::Smoothing) => {
                Knot::other_kind(segment)
            }
            (Self::Bend, _) => Segment::Bend(-2.0),
            (Self::Line, _) => Segment::Bend(0.0),
            (Self::Step, _) => Segment::Smoothing(0.0),
            (Self::Hold, _) => Segment::Smoothing(f64::INFINITY),
            _ => Segment::default(),
        }
    }
}
