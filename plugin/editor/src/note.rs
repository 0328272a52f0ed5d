//! The drawn note, played by an engine of its own on a thread of its own, to be shown.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};

use envelope_core::Envelope;
use stickpoint_engine::{Block, Engine, Event, Note, Transport};
use stickpoint_sound::{Document, Lane, Param, Product, Role, Settings, SlotId};

use crate::model::Overview;
use crate::scene::Scene;

const SAMPLE_RATE: f64 = 48_000.0;
const BLOCK: usize = 1024;
/// Of a longer note, only this many seconds are shown.
const LONGEST: f64 = 30.0;

#[derive(Default)]
pub struct DrawnNote {
    pub overview: Option<Overview>,
    /// What is being rendered, or else what was last.
    request: Option<NoteRequest>,
    thread: Option<JoinHandle<Overview>>,
    is_dropped: Arc<AtomicBool>,
}

/// All that the note depends on. Times are in seconds.
#[derive(Clone, PartialEq)]
pub struct NoteRequest {
    document: Document,
    settings: Settings,
    key: u8,
    bpm: f64,
    release: f64,
    end: f64,
}

impl DrawnNote {
    /// Works toward `request`, and says whether it must be called again to get there.
    pub fn update(&mut self, request: Option<NoteRequest>) -> bool {
        let was_busy = self.thread.is_some();
        if let Some(thread) = self.thread.take_if(|thread| thread.is_finished()) {
            self.overview = thread.join().ok();
        }
        if request.is_none() {
            (self.overview, self.request) = (None, None);
        }
        if let Some(request) = request.filter(|request| self.request.as_ref() != Some(request))
            && self.thread.is_none()
        {
            self.request = Some(request.clone());
            let is_dropped = Arc::clone(&self.is_dropped);
            let builder = thread::Builder::new().name("stickpoint-note".to_owned());
            self.thread = builder.spawn(move || request.render(&is_dropped)).ok();
        }
        was_busy || self.thread.is_some()
    }
}

// None of our code may run once the host has unloaded us.
impl Drop for DrawnNote {
    fn drop(&mut self) {
        self.is_dropped.store(true, Relaxed);
        drop(self.thread.take().map(JoinHandle::join));
    }
}

impl NoteRequest {
    /// The note that is let go at the chosen lane's stick point, so that it lies under the curve.
    pub fn of(scene: &Scene) -> Option<Self> {
        let played = scene.played().filter(|_| scene.product == Product::Instrument)?;
        let amp = scene.played_on(Lane::Amp);
        let time_base = scene.time_base();
        let stick = played.stick.and_then(|stick| played.knots.get(stick));
        let longest = played.end().max(amp.map_or(0.0, |amp| amp.end()));
        let [release, end] = [stick.map_or(longest, |knot| knot.time), longest]
            .map(|time| time / time_base.second());
        let (mut document, mut settings) = (Document::default(), scene.settings.clone());
        document[SlotId::FIRST].lanes = scene.session.lanes().lanes.clone();
        settings.reset(Role::Undrawn);
        // A steady lane is drawn in the song's time, in which the other lanes speed up.
        if scene.session.envelope().is_some_and(Envelope::is_steady) {
            for param in [Param::AccelStart, Param::AccelEnd, Param::AccelLand] {
                settings.set(param, scene.settings[param]);
            }
        }
        let (key, bpm) = (scene.drawn_key(), time_base.bpm);
        Some(Self { document, settings, key, bpm, release, end })
    }

    fn render(&self, is_dropped: &AtomicBool) -> Overview {
        let mut engine = Engine::new(Product::Instrument, SAMPLE_RATE, Arc::default());
        engine.set_settings(&self.settings);
        engine.set_document(&self.document);
        let sample = |seconds: f64| (seconds.min(LONGEST) * SAMPLE_RATE) as usize;
        let note = Note::midi(0, self.key);
        let events = [
            (0, Event::NoteOn { note, velocity: 1.0 }),
            (sample(self.release), Event::NoteOff { note }),
        ];
        let transport = Transport { tempo: Some(self.bpm), ..Transport::default() };
        let mut samples = vec![0.0; sample(self.end)];
        for (index, block) in samples.chunks_mut(BLOCK).enumerate() {
            if is_dropped.load(Relaxed) {
                break;
            }
            let due = events.iter().filter(|(at, _)| at / BLOCK == index);
            let block = Block { channels: &mut [block], sidechain: &[], transport };
            engine.process(block, due.map(|&(at, event)| (at % BLOCK, event)), &mut |_, _| {});
        }
        Overview::new(&samples, samples.len() as f64 / SAMPLE_RATE)
    }
}

#[cfg(test)]
mod tests {
    use stickpoint_sound::Wave;

    use super::*;

    fn request(amp: &str, release: f64, end: f64) -> NoteRequest {
        let (mut document, mut settings) = (Document::default(), Settings::default());
        document[Lane::Amp] = Some(amp.parse().unwrap());
        settings.set(Param::Wave, f64::from(Wave::Sine as u8));
        NoteRequest { document, settings, key: 105, bpm: 120.0, release, end }
    }

    #[test]
    fn the_newest_request_wins_and_its_waveform_follows_the_curve_through_the_release() {
        let mut note = DrawnNote::default();
        note.update(Some(request("(0,1) (20,1)", 20.0, 20.0)));
        while note.update(Some(request("(0,0,bend:0) (.4,1) | (.6,0)", 0.4, 0.6))) {
            thread::yield_now();
        }
        let overview = note.overview.as_ref().unwrap();
        let peak = |time: f64| overview.range(time - 5e-4, time + 5e-4).unwrap()[1];
        for (time, level) in [(0.1, 0.25), (0.2, 0.5), (0.55, 0.25)] {
            assert!((peak(time) / peak(0.4) - level).abs() < 0.01, "at {time} s");
        }
        assert_eq!(overview.range(0.61, 0.7), None);
    }

    #[test]
    fn an_endless_note_is_cut_short() {
        let overview = request("(0,1) (1e12,1)", 1e12, 1e12).render(&AtomicBool::new(true));
        assert_eq!(overview.seconds(), LONGEST);
    }
}
