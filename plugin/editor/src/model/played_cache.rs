//! Keeps each lane's played curve from frame to frame, since many parts of a frame ask for it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use envelope_core::Envelope;
use stickpoint_sound::{Lane, LaneSpec, Param, Settings};

use super::Played;

/// A drawing, its lane's attack, release and smoothing, and the speed.
type Source = (Envelope, [f64; 4]);

#[derive(Default)]
pub struct PlayedCache {
    lanes: RefCell<HashMap<Lane, (Source, Arc<Played>)>>,
}

impl PlayedCache {
    pub fn get(&self, envelope: &Envelope, lane: Lane, settings: &Settings) -> Arc<Played> {
        let LaneSpec { attack, release, smoothing, .. } = *lane.spec();
        let source = (
            envelope.clone(),
            [attack, release, smoothing, Param::Speed].map(|param| settings[param]),
        );
        let mut lanes = self.lanes.borrow_mut();
        if let Some((_, played)) = lanes.get(&lane).filter(|(known, _)| *known == source) {
            return Arc::clone(played);
        }
        let played = Arc::new(Played::new(envelope, lane, settings));
        lanes.insert(lane, (source, Arc::clone(&played)));
        played
    }
}
