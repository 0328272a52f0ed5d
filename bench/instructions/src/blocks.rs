//! The blocks that are counted. They play what the timed worst cases do, straight on the engine.

use anyhow::{Result, ensure};
use envelope_core::{Envelope, Moves, Point, Tie};
use stickpoint_engine::{Block, Engine, Event, Note, Transport};
use stickpoint_sound::{
    Document, Lane, MAX_POINTS, MAX_VOICES, Param, Product, Settings, SlotId, Wave,
};

const SAMPLE_RATE: f64 = 48_000.0;
const BLOCK: usize = 64;
/// After so many blocks the notes' start is over, and the next block lies within one segment.
const LEAD_IN: usize = 50;

pub struct Case {
    pub id: &'static str,
    pub name: &'static str,
    /// How many notes sound before the block, and how many start in it.
    sounding: usize,
    starting: usize,
    edits: bool,
    /// A parameter that takes a step in the block. Every point follows it.
    swept: Option<Param>,
    /// Beside amp and freq. The filter takes a saw, and FM a sine.
    third_lane: Lane,
}

const STEADY: Case = Case {
    id: "steady",
    name: "Steady",
    sounding: MAX_VOICES,
    starting: 0,
    edits: false,
    swept: None,
    third_lane: Lane::Filter,
};

pub const CASES: [Case; 8] = [
    STEADY,
    Case { id: "start", name: "64 notes start", sounding: 0, starting: MAX_VOICES, ..STEADY },
    Case { id: "edit", name: "After an edit", edits: true, ..STEADY },
    Case { id: "steal", name: "64 notes steal all voices", starting: MAX_VOICES, ..STEADY },
    Case { id: "morph", name: "A step of the morph", swept: Some(Param::Morph), ..STEADY },
    Case { id: "macro", name: "A step of a macro", swept: Some(Param::Macro1), ..STEADY },
    Case { id: "fm", name: "Steady, with FM", third_lane: Lane::Fm, ..STEADY },
    Case { id: "one", name: "Steady, one voice", sounding: 1, ..STEADY },
];

impl Case {
    pub fn play(&self) -> Result<()> {
        let (mut document, edited) =
            (looping(self.third_lane, 0.01)?, looping(self.third_lane, 0.0125)?);
        let mut settings = Settings::default();
        settings.set(Param::FilterResonance, 0.2);
        if let Some(param) = self.swept {
            settings.set(param, 0.25);
            document[SlotId::ALL[1]] = edited[SlotId::FIRST].clone();
            let tie =
                |moves| Tie { macro_index: 0, moves, first: 0, last: MAX_POINTS - 1, amount: 0.1 };
            for envelope in document[SlotId::FIRST].lanes.values_mut().flatten() {
                *envelope = envelope.clone().with_ties(Moves::ALL.map(tie))?;
            }
        }
        if self.third_lane == Lane::Fm {
            settings.set(Param::Wave, f64::from(Wave::Sine as u8));
            settings.set(Param::FmRatio, 2.0);
        }
        let mut engine = Engine::new(Product::Instrument, SAMPLE_RATE, Default::default());
        engine.set_settings(&settings);
        engine.set_document(&document);
        let mut host = Host { engine, sample: 0, channels: [[0.0; BLOCK]; 2] };
        for block in 0..LEAD_IN {
            host.render(&chord(if block == 0 { self.sounding } else { 0 }, 0));
        }
        self.swept.inspect(|&param| settings.set(param, 0.3));
        let step = self.swept.and(Some(&settings));
        counted(&mut host, self.edits.then_some(&edited), step, &chord(self.starting, 1));
        ensure!(host.channels[0].iter().any(|&sample| sample != 0.0), "the block is silent");
        Ok(())
    }
}

/// Callgrind knows it by this name.
#[inline(never)]
fn counted(host: &mut Host, edit: Option<&Document>, step: Option<&Settings>, events: &[Event]) {
    if let Some(settings) = step {
        host.engine.set_settings(settings);
    }
    if let Some(document) = edit {
        host.engine.set_document(document);
    }
    host.render(events);
}

struct Host {
    engine: Engine,
    sample: usize,
    channels: [[f32; BLOCK]; 2],
}

impl Host {
    fn render(&mut self, events: &[Event]) {
        let transport = Transport {
            is_playing: true,
            tempo: Some(120.0),
            position: Some(self.sample as f64 * 2.0 / SAMPLE_RATE),
            ..Transport::default()
        };
        let [left, right] = &mut self.channels;
        let block = Block { channels: &mut [left, right], sidechain: &[], transport };
        self.engine.process(block, events.iter().map(|&event| (0, event)), &mut |_, _| {});
        self.sample += BLOCK;
    }
}

fn chord(notes: usize, channel: u8) -> Vec<Event> {
    let note_on = |key| Event::NoteOn { note: Note::midi(channel, key), velocity: 1.0 };
    (24..).take(notes).map(note_on).collect()
}

/// Three full lanes that loop between 0.1 and 1, in segments of `seconds`.
fn looping(third_lane: Lane, seconds: f64) -> Result<Document> {
    let point = |index: usize| Point::new(index as f64 * seconds, [0.1, 1.0][index % 2]);
    let mut document = Document::default();
    for lane in [Lane::Amp, Lane::Freq, third_lane] {
        let envelope = Envelope::new((0..MAX_POINTS).map(point))?;
        document[lane] = Some(envelope.with_stick(Some(MAX_POINTS - 1))?.with_loop(Some(0))?);
    }
    Ok(document)
}
