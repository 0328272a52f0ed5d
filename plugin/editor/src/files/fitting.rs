//! A recording that the lanes were fitted to, for as long as it stays behind the curve.

use stickpoint_library::fit::{Drawing, Fit, Options};
use stickpoint_sound::{Lane, Param, PerLane, Product, Slot, SlotId};

use super::placing::sentence;
use crate::model::{Change, Overview};
use crate::scene::Scene;

/// More than can be edited by hand.
const FINEST_POINTS: usize = 256;

/// The effect takes only the level: its freq lane shifts a pitch that it does not know.
pub fn options(scene: &Scene) -> Options {
    let scale = scene.settings.choice(Param::FreqScale);
    let scale = (scene.product == Product::Instrument).then_some(scale);
    Options { finest_points: FINEST_POINTS, scale, ..Options::default() }
}

pub struct Fitting {
    pub fit: Box<Fit>,
    slot: SlotId,
    preset: Option<String>,
    /// The slot without the fit, which undo brings back.
    before: Slot,
    /// The points of its lanes at each detail, from the least.
    counts: Vec<usize>,
}

impl Fitting {
    /// Draws `fit` into the edited slot, as one step. The output's gain stays as it is.
    pub fn start(scene: &mut Scene, fit: Box<Fit>) -> Self {
        let at = |detail| Drawing { detail, ..fit.drawing() };
        let count = |detail| {
            let lanes = fit.lanes().filter_map(|lane| fit.draw(lane, at(detail)));
            lanes.map(|envelope| envelope.points().len()).sum()
        };
        let fitting = Self {
            counts: fit.details().map(count).collect(),
            slot: scene.session.slot(),
            preset: scene.session.preset().map(str::to_owned),
            before: scene.session.lanes().clone(),
            fit,
        };
        let (product, second) = (scene.product, scene.time_base().second());
        scene.change(|change| {
            fitting.prepare(change, product);
            // A level that ends at 0 would leave the effect's track silent between triggers.
            fitting.draw(change, second, 0, product == Product::Effect);
        });
        *scene.recording = None;
        scene.view.fit();
        scene.tell(fitting.summary(scene));
        fitting
    }

    pub fn summary(&self, scene: &Scene) -> String {
        let result = match scene.product {
            Product::Effect => ", as a duck",
            Product::Instrument if !scene.settings.is_on(Param::PitchTracking) => {
                ". Pitch tracking is off, so every key plays it"
            }
            Product::Instrument if self.fit.has_pitch() => ". C4 plays its pitch",
            Product::Instrument => "",
        };
        let notes = self.fit.notes.iter().map(|note| format!(" {}", sentence(note)));
        format!("Fitted to {}{result}.{}", self.fit.name, notes.collect::<String>())
    }

    /// Shows the recording while the fit is in the edited slot, and says whether it is.
    pub fn follow(&self, scene: &mut Scene) -> bool {
        let is_shown = scene.session.slot() == self.slot
            && scene.session.preset() == self.preset.as_deref()
            && scene.session.lanes().lanes != self.before.lanes;
        let overview = || Overview::new(&self.fit.samples, self.fit.seconds);
        *scene.recording = is_shown.then(|| scene.recording.take().unwrap_or_else(overview));
        is_shown
    }

    /// The points of the fitted lanes as they are now.
    pub fn points(&self, scene: &Scene) -> usize {
        let lanes = self.fit.lanes().filter_map(|lane| scene.session.lanes()[lane].as_ref());
        lanes.map(|envelope| envelope.points().len()).sum()
    }

    /// The detail that is nearest to the lanes. It is not stored, so that it follows undo.
    pub fn detail(&self, scene: &Scene) -> isize {
        let points = self.points(scene);
        let details = self.fit.details().zip(&self.counts);
        details.min_by_key(|(_, count)| count.abs_diff(points)).map_or(0, |(detail, _)| detail)
    }

    pub fn is_flipped(scene: &Scene) -> bool {
        scene.session.lanes()[Lane::Amp].as_ref().is_some_and(|amp| amp.last().y > 0.5)
    }

    pub fn draw(&self, change: &mut Change, second: f64, detail: isize, is_flipped: bool) {
        let settings = change.settings();
        let ends = PerLane::from_fn(|lane| settings.range(lane).ends);
        // The user may have chosen the other scale since, or a range with no room.
        let is_same_scale = self.fit.scale() == Some(settings.choice(Param::FreqScale));
        for lane in self.fit.lanes().filter(|&lane| lane != Lane::Freq || is_same_scale) {
            if let Some(drawn) = self.fit.draw(lane, Drawing { detail, second, is_flipped, ends }) {
                change.lanes()[lane] = Some(drawn);
            }
        }
    }

    /// Sets the parameters that the fit needs.
    fn prepare(&self, change: &mut Change, product: Product) {
        let mut settings = change.settings();
        for lane in self.fit.lanes() {
            if lane != Lane::Amp {
                let ends =
                    settings.range(lane).params.into_iter().zip(self.fit.drawing().ends[lane]);
                ends.for_each(|(end, value)| settings.set(end, value));
            }
            settings.set(lane.spec().attack, 1.0);
            settings.set(lane.spec().release, 1.0);
        }
        if product == Product::Instrument {
            self.fit.set_voice(&mut settings);
            (change.lanes()[Lane::Freq], change.lanes()[Lane::Noise]) = (None, None);
        }
        let before = change.settings();
        for param in Param::of(product).filter(|&param| settings[param] != before[param]) {
            change.set_alone(param, settings[param]);
        }
        if self.fit.lanes().all(|lane| lane != change.lane) {
            change.lane = Lane::Amp;
        }
    }
}
