//! A recording that the lanes were fitted to, for as long as it stays behind the curve.

use envelope_core::Envelope;
use stickpoint_library::fit::{Drawing, Fit, Options};
use stickpoint_sound::{Lane, Param, Product, Slot, SlotId};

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
    /// The points of both lanes at each detail, from the least.
    counts: Vec<usize>,
}

impl Fitting {
    /// Draws `fit` into the edited slot, as one step. The output's gain stays as it is.
    pub fn start(scene: &mut Scene, fit: Box<Fit>) -> Self {
        let at = |detail| Drawing { detail, ..fit.drawing() };
        let count = |detail| points([fit.amp(at(detail)), fit.freq(at(detail))].iter());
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
        scene.tell(fitting.summary(product));
        fitting
    }

    pub fn summary(&self, product: Product) -> String {
        let result = match product {
            Product::Effect => ", as a duck",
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
            && *scene.session.lanes() != self.before;
        let overview = || Overview::new(&self.fit.samples, self.fit.seconds);
        *scene.recording = is_shown.then(|| scene.recording.take().unwrap_or_else(overview));
        is_shown
    }

    /// The points of the fitted lanes as they are now.
    pub fn points(&self, scene: &Scene) -> usize {
        let lanes = [Lane::Amp, Lane::Freq].map(|lane| &scene.session.lanes()[lane]);
        points(lanes.into_iter().take(1 + usize::from(self.fit.has_pitch())))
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
        let freq_ends = change.settings.range(Lane::Freq).ends;
        let drawing = Drawing { detail, second, is_flipped, freq_ends };
        change.lanes()[Lane::Amp] = self.fit.amp(drawing);
        // The user may have chosen the other scale since, or a range with no room.
        let is_same_scale = self.fit.scale() == Some(change.settings.choice(Param::FreqScale));
        if let Some(freq) = self.fit.freq(drawing).filter(|_| is_same_scale) {
            change.lanes()[Lane::Freq] = Some(freq);
        }
    }

    /// Sets the parameters that the fit needs, unless another slot's sound depends on them.
    fn prepare(&self, change: &mut Change, product: Product) {
        let others = || SlotId::ALL.into_iter().filter(|&slot| slot != self.slot);
        let is_free = |lane: Lane| others().all(|slot| change.document[slot][lane].is_none());
        let settings = &mut change.settings;
        let ends = settings.range(Lane::Freq).params;
        if self.fit.has_pitch() && (is_free(Lane::Freq) || settings[ends[0]] == settings[ends[1]]) {
            let values = ends.into_iter().zip(self.fit.drawing().freq_ends);
            values.for_each(|(end, value)| settings.set(end, value));
        }
        let lanes = [Lane::Amp, Lane::Freq].into_iter().take(1 + usize::from(self.fit.has_pitch()));
        for params in lanes.filter(|&lane| is_free(lane)).map(Lane::spec) {
            settings.set(params.attack, 1.0);
            settings.set(params.release, 1.0);
        }
        if product == Product::Instrument {
            if Lane::ALL.into_iter().all(is_free) {
                self.fit.set_voice(settings);
            }
            change.lanes()[Lane::Freq] = None;
        }
        if change.lane != Lane::Freq || !self.fit.has_pitch() {
            change.lane = Lane::Amp;
        }
    }
}

fn points<'a>(lanes: impl Iterator<Item = &'a Option<Envelope>>) -> usize {
    lanes.flatten().map(|envelope| envelope.points().len()).sum()
}
