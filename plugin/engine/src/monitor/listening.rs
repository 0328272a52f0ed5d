//! What the effect hears, for the editor: the detector, the input and the sidechain's last hit.

use crossbeam_channel::{Receiver, Sender, bounded};

use super::ring_buffer::{Excerpt, RingBuffer};
use super::{Monitor, QUIETEST_SHOWN_PEAK};

const DETECTION_CAPACITY: usize = 1024;
const INPUT_SAMPLES: usize = 1 << 15;
pub const HIT_SAMPLES: usize = 1 << 17;

/// The detector over [`Self::SECONDS`]. Levels are linear.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Detection {
    /// The peak of the band that it hears.
    pub level: f32,
    /// The level that would have triggered or, while a level holds the gate open, released.
    pub threshold: f32,
    pub is_trigger: bool,
}

impl Detection {
    pub const SECONDS: f64 = 0.002;
}

pub struct Listening {
    detections: (Sender<Detection>, Receiver<Detection>),
    input: RingBuffer<INPUT_SAMPLES>,
    hits: RingBuffer<HIT_SAMPLES>,
}

impl Listening {
    pub fn new() -> Self {
        Self {
            detections: bounded(DETECTION_CAPACITY),
            input: RingBuffer::default(),
            hits: RingBuffer::default(),
        }
    }

    pub fn allocate_buffers(&self) {
        self.input.allocate();
        self.hits.allocate();
    }
}

impl Monitor {
    /// The detections since the last call, oldest first. They come while audio is the trigger.
    pub fn take_detections(&self) -> impl Iterator<Item = Detection> {
        self.listening.detections.1.try_iter()
    }

    /// The input's newest `len` samples, at most 16,384.
    pub fn recent_input(&self, len: usize) -> Option<Excerpt> {
        self.listening.input.newest(len.min(INPUT_SAMPLES / 2))
    }

    pub fn has_hit(&self) -> bool {
        !self.listening.hits.is_blank()
    }

    /// The sidechain, or the input where that is the trigger, from a trigger to the next or for a
    /// second. It is the latest such take that is whole and not silent.
    pub fn last_hit(&self) -> Option<Excerpt> {
        self.listening.hits.latest_write()
    }

    /// Dropped if the editor has fallen behind.
    pub fn report_detection(&self, detection: Detection) {
        self.note_news(detection.level > QUIETEST_SHOWN_PEAK);
        let _ = self.listening.detections.0.try_send(detection);
    }

    pub fn report_input(&self, samples: &[f32], sample_rate: f64) {
        self.note_news(samples.iter().any(|sample| sample.abs() > QUIETEST_SHOWN_PEAK));
        self.listening.input.write(samples, sample_rate);
    }

    pub fn report_hit(&self, samples: &[f32], sample_rate: f64) {
        self.listening.hits.write(samples, sample_rate);
        self.note_news(true);
    }
}
