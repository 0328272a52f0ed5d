//! The editor as UI Automation shows it. Wine can read the tree, but has no actions and no events.

use std::ptr::null_mut;

use clap_host::{Built, State};
use windows::Win32::Foundation::HWND;
use windows::Win32::System::Com::{COINIT_MULTITHREADED, CoInitializeEx};
use windows::Win32::System::Variant::{VARIANT, VT_BSTR};
use windows::Win32::UI::Accessibility::*;

use crate::desktop::{Desktop, editor_in};
use crate::session::Session;

/// The names of all that is in `window`, its own first.
fn names_in(window: usize) -> windows::core::Result<Vec<String>> {
    let mut any = UiaCondition { ConditionType: ConditionType_True };
    let any = &raw mut any;
    let mut search = UiaFindParams { MaxDepth: -1, pFindCondition: any, ..Default::default() };
    let mut request = UiaCacheRequest {
        pViewCondition: any,
        Scope: TreeScope_Element,
        automationElementMode: AutomationElementMode_Full,
        ..Default::default()
    };
    let (mut node, mut names) = (HUIANODE::default(), Vec::new());
    let (mut found, mut offsets, mut structures) = (null_mut(), null_mut(), null_mut());
    // SAFETY: Windows checks the handle, and the rest outlives the calls. With no property asked for,
    // `found` holds one node for each offset. A variant is read as the type that it names.
    unsafe {
        CoInitializeEx(None, COINIT_MULTITHREADED).ok()?;
        UiaNodeFromHandle(HWND(window as _), &mut node)?;
        UiaFind(node, &mut search, &mut request, &mut found, &mut offsets, &mut structures)?;
        for index in 0..(*offsets).rgsabound[0].cElements as usize {
            let (mut each, mut name) = (HUIANODE::default(), VARIANT::default());
            UiaHUiaNodeFromVariant((*found).pvData.cast::<VARIANT>().add(index), &mut each)?;
            UiaGetPropertyValue(each, UIA_NamePropertyId.0, &mut name)?;
            let name = &name.Anonymous.Anonymous;
            names.extend((name.vt == VT_BSTR).then(|| name.Anonymous.bstrVal.to_string()));
            let _ = UiaNodeRelease(each);
        }
        let _ = UiaNodeRelease(node);
    }
    Ok(names)
}

/// A reader has a thread of its own, and the window answers from the host's message loop.
fn read(session: &mut Session) -> Vec<String> {
    let window = editor_in(session.window) as usize;
    let reader = std::thread::spawn(move || names_in(window));
    session.wait_until("the reader had its answer", |_| reader.is_finished());
    reader.join().unwrap().unwrap()
}

#[test]
fn a_screen_reader_finds_the_controls_of_two_editors_and_either_may_close() {
    let desktop = Desktop::take_turn();
    let mut sessions = Built::BOTH.map(|built| Session::open(&desktop, built, &State::default()));
    for (session, title) in sessions.iter_mut().zip(["Stickpoint", "Stickpoint FX"]) {
        // The first question starts the tree, which the next frame brings.
        session.wait_until("the tree was there", |it| read(it).len() > 1);
        let names = read(session);
        assert_eq!(names[0], title);
        for wanted in ["Drawing", "Envelope", "Point 1 of ", "Gain"] {
            assert!(names.iter().any(|name| name.starts_with(wanted)), "{wanted}: {names:?}");
        }
    }
    let [first, mut second] = sessions;
    drop(first);
    assert_eq!(read(&mut second)[0], "Stickpoint FX");
}
