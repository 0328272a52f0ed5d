//! The editor as UI Automation meets it.
//!
//! Wine 8 cannot stand between a reader and AccessKit: it uses a pointer that was never set. So the
//! test takes the place of the one function through which a window hands over its tree.

use std::cell::RefCell;
use std::ffi::c_void;

use clap_host::{Built, State};
use windows::Win32::System::LibraryLoader::{GetModuleHandleW, GetProcAddress};
use windows::Win32::System::Variant::VT_BSTR;
use windows::Win32::UI::Accessibility::*;
use windows::core::{HSTRING, Interface, s, w};
use windows_sys::Win32::UI::WindowsAndMessaging::{SendMessageW, WM_GETOBJECT};

use crate::desktop::{Desktop, editor_in};
use crate::session::Session;

type Element = IRawElementProviderSimple;

thread_local! {
    static ROOT: RefCell<Option<Element>> = const { RefCell::new(None) };
}

#[link(name = "kernel32")]
unsafe extern "system" {
    fn VirtualProtect(address: *mut usize, size: usize, new: u32, old: *mut u32) -> i32;
}

/// In the place of `UiaReturnRawElementProvider`.
extern "system" fn take_root(_: usize, _: usize, _: isize, root: *mut c_void) -> isize {
    // SAFETY: the caller lends an element, or passes null.
    ROOT.set(unsafe { Element::from_raw_borrowed(&root) }.cloned());
    0
}

/// Changes the table of imports of a plugin that is loaded.
fn stand_in_for_wine(built: Built) {
    const PAGE_READWRITE: u32 = 4;
    let name = HSTRING::from(built.path().file_name().unwrap());
    // SAFETY: the offsets are those of the PE32+ format, and both functions have one signature.
    unsafe {
        let library = GetModuleHandleW(w!("uiautomationcore.dll")).unwrap();
        let real = GetProcAddress(library, s!("UiaReturnRawElementProvider")).unwrap() as usize;
        let image = GetModuleHandleW(&name).unwrap().0;
        let field = |offset: usize| image.byte_add(offset).cast::<u32>().read() as usize;
        let [start, size] = [232, 236].map(|offset| field(field(60) + offset));
        let imports = image.byte_add(start).cast::<usize>();
        assert_ne!(VirtualProtect(imports, size, PAGE_READWRITE, &mut 0), 0);
        let mut slots = (0..size / size_of::<usize>()).map(|index| imports.add(index));
        *slots.find(|&slot| *slot == real).unwrap() = take_root as *const () as usize;
    }
}

fn name(element: &Element) -> String {
    // SAFETY: the element is alive, and the variant is read as the type that it names.
    unsafe {
        let variant = element.GetPropertyValue(UIA_NamePropertyId).unwrap();
        let name = &variant.Anonymous.Anonymous;
        if name.vt == VT_BSTR { name.Anonymous.bstrVal.to_string() } else { String::new() }
    }
}

/// The first element in or under `element` whose name starts with `wanted`.
fn search(element: IRawElementProviderFragment, wanted: &str) -> Option<Element> {
    // SAFETY: the element is alive.
    let step = |from: &IRawElementProviderFragment, to| unsafe { from.Navigate(to) }.ok();
    let first = step(&element, NavigateDirection_FirstChild);
    let mut children = std::iter::successors(first, |it| step(it, NavigateDirection_NextSibling));
    let own = element.cast().ok().filter(|own| name(own).starts_with(wanted));
    own.or_else(|| children.find_map(|child| search(child, wanted)))
}

/// The first question starts the tree, which the next frame brings.
fn find(session: &mut Session, wanted: &str) -> Element {
    let mut found = None;
    session.wait_until(&format!("“{wanted}” was in the tree"), |it| {
        // SAFETY: Windows checks the handle, and the rest are numbers.
        unsafe { SendMessageW(editor_in(it.window), WM_GETOBJECT, 0, UiaRootObjectId as isize) };
        found = search(ROOT.take().unwrap().cast().unwrap(), wanted);
        found.is_some()
    });
    found.unwrap()
}

fn pattern<T: Interface>(element: &Element, id: UIA_PATTERN_ID) -> T {
    // SAFETY: the element is alive.
    unsafe { element.GetPatternProvider(id) }.unwrap().cast().unwrap()
}

#[test]
fn a_screen_reader_works_two_editors_and_either_may_close() {
    let desktop = Desktop::take_turn();
    let [mut first, mut second] =
        Built::BOTH.map(|built| Session::open(&desktop, built, &State::default()));
    Built::BOTH.into_iter().for_each(stand_in_for_wine);
    assert_eq!(name(&find(&mut second, "Stickpoint")), "Stickpoint FX");

    let point = find(&mut first, "Point 3 of 4");
    let text: IValueProvider = pattern(&point, UIA_ValuePatternId);
    let range: IRangeValueProvider = pattern(&point, UIA_RangeValuePatternId);
    // SAFETY: the patterns are alive, and answer with an error once their window is not.
    unsafe {
        assert_eq!(text.Value().unwrap(), "500 ms, -4.44 dB, stick point");
        assert_eq!([range.Minimum(), range.Value(), range.Maximum()], [0.0, 0.6, 1.0].map(Ok));
        text.SetValue(w!("-20 dB")).unwrap();
        first.wait_until("the point had moved", |_| range.Value() == Ok(0.1));
        drop(first);
        assert!(text.Value().is_err());

        let tab = find(&mut second, "Accelerando tab");
        pattern::<ISelectionItemProvider>(&tab, UIA_SelectionItemPatternId).Select().unwrap();
        let build = find(&mut second, "Build up");
        pattern::<IInvokeProvider>(&build, UIA_InvokePatternId).Invoke().unwrap();
    }
    find(&mut second, "Cue 1: ");
}
