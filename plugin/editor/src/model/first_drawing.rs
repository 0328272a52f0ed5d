//! What a lane holds when it is first switched on: something to hear, that suits the length of the
//! sound and ends where it does no harm.

use envelope_core::{Envelope, Point};
use stickpoint_sound::{Lane, Param, Product, TimeUnit};

use super::draft::tidy;
use super::{Change, Duck, Levels, Played, Shape, as_drawn};

/// The longest fall in pitch and the longest burst of noise that are heard as an attack, in seconds.
const PUNCH: f64 = 0.125;
const CLICK: f64 = 0.04;

/// The timing of the amp lane, in played time.
struct Outline {
    /// When it is loudest.
    peak: f64,
    /// Until it waits, repeats or ends.
    length: f64,
    /// It ends by itself.
    is_one_shot: bool,
}

impl Change {
    pub fn first_drawing(&self) -> Option<Envelope> {
        let (product, lane, settings) = (self.product, self.lane, self.settings());
        let (levels, second) = (Levels::new(product, lane, &settings), self.time_base().second());
        // Shapes are written for a beat of half a second, unless time is in beats.
        let beat = if self.time_base().unit == TimeUnit::Beats { 1.0 } else { 0.5 };
        let Outline { peak, length, is_one_shot } = self.outline(beat);
        let lane_speed = settings[Param::Speed] / settings[lane.spec().attack];
        let decay = |time: f64| {
            let [from, to] = [1.0, 0.0].map(|share| levels.rise.at(share));
            vec![Point::new(0.0, from), Point::bent(tidy(time * lane_speed), to, -5.0)]
        };
        let arch = |turn: f64, [start, middle, end]: [f64; 3]| {
            let corners = [(0.0, start), (turn, middle), (length.max(2.0 * turn), end)];
            corners.map(|(time, y)| Point::new(tidy(time * lane_speed), y)).to_vec()
        };
        let dip = |depth: f64| arch(length / 10.0, [1.0, depth, 1.0].map(|it| levels.dip.at(it)));
        let points = match (lane, product) {
            (Lane::Amp, Product::Instrument) => return Shape::Adsr.envelope(levels, beat, 1.0),
            (Lane::Amp, Product::Effect) => {
                return Shape::Duck(Duck::PLAIN).envelope(levels, beat, 1.0);
            }
            (Lane::Freq, Product::Effect) => dip(0.5),
            (Lane::Filter, Product::Effect) => dip(0.3),
            (Lane::Filter, Product::Instrument) => arch(peak.max(length / 10.0), [0.3, 0.9, 0.4]),
            // Both must outlast a slow attack to be heard.
            (Lane::Freq, _) => decay((length / 4.0).min(PUNCH * second).max(2.0 * peak)),
            (Lane::Noise, _) => decay((length / 20.0).min(CLICK * second).max(2.0 * peak)),
            // What can swing both ways from its rest does so at least once while the sound lasts.
            _ if levels.wave != levels.rise => {
                let is_short = is_one_shot && product == Product::Instrument;
                let cycle = if is_short { (length * lane_speed / beat).min(2.0) } else { 2.0 };
                return Shape::Sine.envelope(levels, beat, cycle);
            }
            _ => decay(length.max(4.0 * peak)),
        };
        Some(as_drawn(Envelope::new(points).ok()?, product, lane))
    }

    /// Without an amp lane that takes time, the sound counts as held after a `beat`.
    fn outline(&self, beat: f64) -> Outline {
        let amp = self.document[self.slot][Lane::Amp].as_ref();
        let played = amp.map(|amp| Played::new(amp, Lane::Amp, &self.settings()));
        let Some(played) = played.filter(|played| played.held() > 0.0) else {
            return Outline { peak: 0.0, length: beat, is_one_shot: false };
        };
        let held = played.knots.iter().filter(|knot| knot.time <= played.held());
        let loudest = held.reduce(|most, knot| if knot.y > most.y { knot } else { most });
        Outline {
            peak: loudest.map_or(0.0, |knot| knot.time),
            length: played.held(),
            is_one_shot: played.stick.is_none(),
        }
    }
}
