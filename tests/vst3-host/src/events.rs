//! A block's events as VST3's two kinds of list.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::{mem, ptr};

use clap_host::{Event, Expression, Note};
use vst3::Steinberg::Vst::Event_::EventTypes_::*;
use vst3::Steinberg::Vst::{self as vst, *};
use vst3::Steinberg::{kInvalidArgument, kNotImplemented, kResultOk, tresult};
use vst3::{Class, ComPtr, ComWrapper};

const PITCH_BEND: u8 = 129;
/// By VST3's number: each kind, and what VST3's 0 and 1 are on CLAP's scale.
const EXPRESSIONS: [(Expression, f64, f64); 6] = [
    (Expression::Volume, 0.0, 4.0),
    (Expression::Pan, 0.0, 1.0),
    (Expression::Tuning, -120.0, 120.0),
    (Expression::Vibrato, 0.0, 1.0),
    (Expression::Expression, 0.0, 1.0),
    (Expression::Brightness, 0.0, 1.0),
];

#[derive(Default)]
pub struct Notes(RefCell<Vec<vst::Event>>);

pub struct Changes(Vec<ComWrapper<Queue>>);

struct Queue {
    id: ParamID,
    points: Vec<(i32, f64)>,
}

/// Leaves out what VST3 has no event for.
pub fn split(
    events: impl Iterator<Item = (usize, Event)>,
    mapping: &ComPtr<IMidiMapping>,
) -> (ComWrapper<Notes>, ComWrapper<Changes>) {
    let (mut notes, mut points) = (Vec::<vst::Event>::new(), BTreeMap::<_, Vec<_>>::new());
    for (frame, event) in events {
        // A note without an id can be tuned only in its note-on, in cents.
        if let Event::Expression(Note { id: -1, .. }, Expression::Tuning, semitones) = event
            && let Some(note) = notes.last_mut().filter(|it| it.r#type == kNoteOnEvent as u16)
        {
            note.__field0.noteOn.tuning = 100.0 * semitones as f32;
            continue;
        }
        notes.extend(to_note(frame as i32, event));
        if let Some((id, value)) = to_change(event, mapping) {
            points.entry(id).or_default().push((frame as i32, value));
        }
    }
    let queues = points.into_iter().map(|(id, points)| ComWrapper::new(Queue { id, points }));
    (ComWrapper::new(Notes(RefCell::new(notes))), ComWrapper::new(Changes(queues.collect())))
}

fn to_change(event: Event, mapping: &ComPtr<IMidiMapping>) -> Option<(ParamID, f64)> {
    let (status, number, value) = match event {
        Event::Value(id, value) => return Some((id.number(), value)),
        Event::Midi([status @ 0xb0..=0xbf, number, value]) => {
            (status, number, f64::from(value) / 127.0)
        }
        Event::Midi([status @ 0xe0..=0xef, low, high]) => {
            (status, PITCH_BEND, (128.0 * f64::from(high) + f64::from(low)) / 16383.0)
        }
        _ => return None,
    };
    let (channel, mut id) = ((status & 15).into(), 0);
    let result = unsafe { mapping.getMidiControllerAssignment(0, channel, number.into(), &mut id) };
    (result == kResultOk).then_some((id, value))
}

#[allow(non_snake_case, reason = "the format's field names")]
fn to_note(sampleOffset: i32, event: Event) -> Option<vst::Event> {
    let (kind, body) = match event {
        Event::NoteOn(Note { channel, key: pitch, id: noteId }, velocity) => {
            let velocity = velocity as f32;
            let noteOn = NoteOnEvent { channel, pitch, tuning: 0.0, velocity, length: 0, noteId };
            (kNoteOnEvent, Event__type0 { noteOn })
        }
        Event::NoteOff(Note { channel, key: pitch, id: noteId }) => {
            let noteOff = NoteOffEvent { channel, pitch, velocity: 0.0, noteId, tuning: 0.0 };
            (kNoteOffEvent, Event__type0 { noteOff })
        }
        Event::Expression(Note { id: noteId, .. }, kind, value) => {
            let place = EXPRESSIONS.iter().position(|known| known.0 == kind)?;
            let (typeId, (_, low, high)) = (place as u32, EXPRESSIONS[place]);
            let value = (value - low) / (high - low);
            let noteExpressionValue = NoteExpressionValueEvent { typeId, noteId, value };
            (kNoteExpressionValueEvent, Event__type0 { noteExpressionValue })
        }
        // A system-exclusive message of no bytes.
        Event::Midi([0xf0, ..]) => {
            let data = DataEvent { size: 0, r#type: 0, bytes: ptr::null() };
            (kDataEvent, Event__type0 { data })
        }
        _ => return None,
    };
    let blank = unsafe { mem::zeroed() };
    Some(vst::Event { sampleOffset, r#type: kind as u16, __field0: body, ..blank })
}

impl Notes {
    /// The notes and controllers that a plugin has added.
    pub fn read(&self) -> Vec<(usize, Event)> {
        let read = |event: &vst::Event| unsafe {
            let body = &event.__field0;
            let note = |channel, key, id| Note { channel, key, id };
            let read = if event.r#type == kNoteOnEvent as u16 {
                let it = body.noteOn;
                Event::NoteOn(note(it.channel, it.pitch, it.noteId), it.velocity.into())
            } else if event.r#type == kNoteOffEvent as u16 {
                Event::NoteOff(note(body.noteOff.channel, body.noteOff.pitch, body.noteOff.noteId))
            } else if event.r#type == kNoteExpressionValueEvent as u16 {
                let it = body.noteExpressionValue;
                let &(kind, low, high) = EXPRESSIONS.get(it.typeId as usize)?;
                Event::Expression(Note::ANY.with_id(it.noteId), kind, low + it.value * (high - low))
            } else if event.r#type != kLegacyMIDICCOutEvent as u16 {
                return None;
            } else {
                let (it, channel) = (body.midiCCOut, body.midiCCOut.channel as u8);
                match it.controlNumber {
                    number @ ..128 => Event::Midi([0xb0 | channel, number, it.value as u8]),
                    number if number == vst::ControllerNumbers_::kPitchBend as u8 => {
                        Event::Midi([0xe0 | channel, it.value as u8, it.value2 as u8])
                    }
                    _ => return None,
                }
            };
            Some((event.sampleOffset as usize, read))
        };
        self.0.borrow().iter().filter_map(read).collect()
    }
}

impl Class for Notes {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Notes {
    unsafe fn getEventCount(&self) -> i32 {
        self.0.borrow().len() as i32
    }

    unsafe fn getEvent(&self, index: i32, place: *mut vst::Event) -> tresult {
        let Some(&event) = self.0.borrow().get(index as usize) else { return kInvalidArgument };
        unsafe { place.write(event) };
        kResultOk
    }

    unsafe fn addEvent(&self, event: *mut vst::Event) -> tresult {
        self.0.borrow_mut().push(unsafe { *event });
        kResultOk
    }
}

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> i32 {
        self.0.len() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        let queue = self.0.get(index as usize).and_then(ComWrapper::as_com_ref);
        queue.map_or(ptr::null_mut(), |queue| queue.as_ptr())
    }

    unsafe fn addParameterData(&self, _: *const ParamID, _: *mut i32) -> *mut IParamValueQueue {
        ptr::null_mut()
    }
}

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.id
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.points.len() as i32
    }

    unsafe fn getPoint(&self, index: i32, frame: *mut i32, value: *mut f64) -> tresult {
        let Some(&point) = self.points.get(index as usize) else { return kInvalidArgument };
        unsafe { (*frame, *value) = point };
        kResultOk
    }

    unsafe fn addPoint(&self, _: i32, _: f64, _: *mut i32) -> tresult {
        kNotImplemented
    }
}
