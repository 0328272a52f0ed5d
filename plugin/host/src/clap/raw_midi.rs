//! Notes as MIDI bytes, for Qtractor. It takes a CLAP note's velocity of 0 to 1 for MIDI's 0 to 127.
//!
//! Other hosts get CLAP's notes, which have ids and finer velocities.

use std::ffi::CStr;
use std::ptr;

use clap_sys::events::*;
use clap_sys::process::clap_process;

pub fn is_needed_by(host_name: &CStr) -> bool {
    host_name.to_bytes().to_ascii_lowercase().starts_with(b"qtractor")
}

/// Gives `process` the same block, with a list for its events that translates the notes.
///
/// # Safety
///
/// `block` must be as a host passes it.
pub unsafe fn with_notes_as_midi<T>(
    block: &clap_process,
    process: impl FnOnce(&clap_process) -> T,
) -> T {
    let list = clap_output_events { ctx: block.out_events.cast_mut().cast(), try_push: Some(push) };
    let out_events = if block.out_events.is_null() { ptr::null() } else { &raw const list };
    process(&clap_process { out_events, ..*block })
}

unsafe extern "C" fn push(
    list: *const clap_output_events,
    event: *const clap_event_header,
) -> bool {
    // SAFETY: the framework passes our list, which leads to the host's, and an event of the type
    // that its header names.
    unsafe {
        let host = (*list).ctx.cast::<clap_output_events>();
        let Some(try_push) = (*host).try_push else { return false };
        match ((*event).space_id, (*event).type_) {
            (CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_NOTE_ON | CLAP_EVENT_NOTE_OFF) => {
                try_push(host, ptr::from_ref(&to_midi(&*event.cast())).cast())
            }
            _ => try_push(host, event),
        }
    }
}

fn to_midi(note: &clap_event_note) -> clap_event_midi {
    // In MIDI, a note-on without velocity ends the note.
    let (status, least) =
        if note.header.type_ == CLAP_EVENT_NOTE_ON { (0x90, 1) } else { (0x80, 0) };
    let velocity = ((note.velocity * 127.0).round() as u8).clamp(least, 127);
    let size = size_of::<clap_event_midi>() as u32;
    clap_event_midi {
        header: clap_event_header { size, type_: CLAP_EVENT_MIDI, ..note.header },
        port_index: 0,
        data: [status | (note.channel as u8 & 15), note.key as u8 & 127, velocity],
    }
}
