//! Jobs done by keys and by AT-SPI's actions, going only by what the reader is told.

use clap_host::{Built, State, Transport};
use x11rb::CURRENT_TIME;
use x11rb::protocol::xproto::{ConnectionExt, InputFocus};

use crate::desktop::Desktop;
use crate::reader::{Node, Reader};
use crate::session::Session;

// X11's codes for the keys of a PC keyboard.
const ESCAPE: u8 = 9;
const TAB: u8 = 23;
const ENTER: u8 = 36;
const CONTROL: u8 = 37;
const SHIFT: u8 = 50;
const F6: u8 = 72;
const F10: u8 = 76;
const RIGHT: u8 = 114;
/// Each row of characters, and the code of its first.
const ROWS: [(&str, u8); 5] =
    [("1234567890-", 10), ("qwertyuiop", 24), ("asdfghjkl", 38), ("zxcvbnm", 52), (" ", 65)];

// Values of `AtspiRole`.
const MENU_ITEM: u32 = 35;
const PAGE_TAB: u32 = 37;
const PUSH_BUTTON: u32 = 43;
const SLIDER: u32 = 51;
const TOGGLE_BUTTON: u32 = 62;

impl Desktop {
    /// As a window manager does.
    pub fn focus(&self, window: u32) {
        let request = self.connection.set_input_focus(InputFocus::PARENT, window, CURRENT_TIME);
        request.unwrap().check().unwrap();
    }

    pub fn keyboard_focus(&self) -> u32 {
        self.connection.get_input_focus().unwrap().reply().unwrap().focus
    }
}

struct User<'a> {
    session: Session<'a>,
    reader: &'a Reader,
    presses: usize,
}

impl<'a> User<'a> {
    fn open(desktop: &'a Desktop, reader: &'a Reader, built: Built) -> Self {
        reader.listen(true);
        let session = Session::open(desktop, built, &State::default());
        let mut user = Self { session, reader, presses: 0 };
        user.find("Bottom line");
        user
    }

    fn find(&mut self, name: &str) -> Node {
        let (reader, mut found) = (self.reader, None);
        self.session.wait_until(&format!("“{name}” was in the tree"), |_| {
            found = reader.windows().iter().find_map(|window| reader.find(window, name));
            found.is_some()
        });
        found.unwrap()
    }

    fn go_to_window(&mut self) {
        self.session.desktop.focus(self.session.window);
        self.hear("Stickpoint");
    }

    fn focused(&self) -> String {
        self.reader.focus().map(|node| self.reader.name(&node)).unwrap_or_default()
    }

    /// Waits until the name of what has the focus starts with `words`.
    fn hear(&mut self, words: &str) {
        let reader = self.reader;
        let is_said = || reader.focus().is_some_and(|node| reader.name(&node).starts_with(words));
        self.session.wait_until(&format!("the focus was on “{words}”"), |_| is_said());
    }

    fn hear_announced(&mut self, words: &str) {
        let reader = self.reader;
        self.session
            .wait_until(&format!("“{words}” was announced"), |_| reader.was_told(words));
    }

    /// The last of `keys` is pressed while the others are held.
    fn press(&mut self, keys: &[u8]) {
        keys.iter().for_each(|&key| self.session.desktop.set_key(key, true));
        keys.iter().rev().for_each(|&key| self.session.desktop.set_key(key, false));
        self.presses += 1;
    }

    /// Presses `keys` once. The focus may pass through the window on its way to `name`.
    fn press_for(&mut self, keys: &[u8], name: &str) {
        self.press(keys);
        self.hear(name);
    }

    /// Presses `keys` until the focus is on `name`.
    fn go(&mut self, keys: &[u8], name: &str) {
        let (reader, mut passed) = (self.reader, Vec::new());
        while !self.focused().starts_with(name) {
            passed.push(self.focused());
            assert!(passed.len() < 20, "no “{name}” among {passed:?}");
            let before = reader.focus();
            self.press(keys);
            self.session
                .wait_until(&format!("the focus left {passed:?}"), |_| reader.focus() != before);
        }
    }

    fn write(&mut self, text: &str) {
        for character in text.chars() {
            let code = |(row, first): (&str, u8)| Some(first + row.find(character)? as u8);
            self.press(&[ROWS.into_iter().find_map(code).unwrap()]);
        }
        self.press(&[ENTER]);
    }

    /// Types over the value that has the focus.
    fn enter(&mut self, text: &str) {
        self.press_for(&[ENTER], "Typed value");
        self.write(text);
    }

    fn build_to_bar_17(&mut self) {
        self.go(&[F6], "Trigger tab");
        self.go(&[TAB], "Accelerando tab");
        self.press(&[ENTER]);
        self.go(&[F6], "Build up");
        self.press_for(&[ENTER], "Landing bar");
        self.enter("17");
        self.hear("Landing bar, bar 17");
    }
}

#[test]
fn a_preset_a_moved_point_and_a_build_that_lands_on_bar_17() {
    let (desktop, _bus, reader) = Reader::on_a_new_bus();
    let mut user = User::open(&desktop, &reader, Built::Effect);
    user.go_to_window();

    user.go(&[TAB], "Presets: ");
    user.press_for(&[ENTER], "Search");
    user.write("sidechain pump");
    user.hear_announced("Presets: Sidechain Pump");
    user.hear("Presets: Sidechain Pump");

    user.go(&[F6], "Envelope");
    user.hear_announced("Right selects the first point");
    user.go(&[RIGHT], "Point 1 of 5");
    user.go(&[CONTROL, RIGHT], "Point 5 of 5");
    assert!(user.focused().ends_with(", 0 dB, stick point"), "{}", user.focused());
    user.go(&[CONTROL, RIGHT], "Point 4 of 5");
    user.enter("200 ms");
    user.hear("Point 4 of 5");
    user.go(&[TAB], "Point value");
    user.enter("loud");
    user.hear_announced("“loud” was not understood");
    user.session.wait_until("an older Orca was told too", |_| reader.was_described("“loud”"));
    user.hear("Point value");
    user.enter("-6");
    user.hear("Point value, −6 dB");

    user.build_to_bar_17();
    user.press_for(&[SHIFT, F6], "Accelerando tab");
    user.go(&[SHIFT, F6], "Cue 1: ");
    let sentence = "from 1/4 to 1/32 smoothly, over 4 bars, landing on bar 17, plays once";
    assert!(user.focused().ends_with(sentence), "{}", user.focused());

    // From bar 12 to bar 18, at 12,000 samples a beat.
    let player = &mut user.session.player;
    player.transport = Some(Transport::playing(240.0, 44.0));
    let gains = player.play(24 * 12_000, &[], |_, _, _| 1.0).unwrap().channels.swap_remove(0);
    let sample = |beat: f64| ((beat - 44.0) * 12_000.0).round() as usize;
    for beat in [45.0, 47.0, 64.0, 67.0] {
        let pump = [0.07, 0.4].map(|phase| f64::from(gains[sample(beat + phase)]));
        assert!((pump[0] - 0.06).abs() < 0.005, "{pump:?} in beat {beat}");
        assert!((pump[1] - 10_f64.powf(-6.0 / 20.0)).abs() < 0.005, "{pump:?} in beat {beat}");
    }
    // From speed 1 to 8, sixteen beats hold 54 passes, each open and then shut.
    let gain_in = |pass: f64| gains[sample(48.0 + 16.0 * (1.0 + 7.0 * pass / 54.0).log(8.0))];
    for pass in (0..54).map(f64::from) {
        let gate = [gain_in(pass + 0.35), gain_in(pass + 0.85)];
        assert!(gate[0] > 0.9 && gate[1] < 0.1, "{gate:?} in pass {pass}");
    }
}

#[test]
fn a_build_takes_at_most_15_presses() {
    let (desktop, _bus, reader) = Reader::on_a_new_bus();
    let mut user = User::open(&desktop, &reader, Built::Effect);
    user.go_to_window();
    user.build_to_bar_17();
    assert!(user.presses <= 15, "{}", user.presses);
}

#[test]
fn controls_have_their_roles_units_and_ranges_and_take_actions() {
    let (desktop, _bus, reader) = Reader::on_a_new_bus();
    let mut user = User::open(&desktop, &reader, Built::Instrument);
    for (name, role) in [("Save", PUSH_BUTTON), ("Amp on", TOGGLE_BUTTON), ("Time tab", PAGE_TAB)] {
        assert_eq!(reader.role(&user.find(name)), role, "{name}");
    }
    let gain = user.find("Gain, 0 dB");
    let [least, now, most] = reader.numbers(&gain);
    assert_eq!((reader.role(&gain), now), (SLIDER, 0.0));
    assert!(least < -12.0 && most > 0.0);
    reader.set(&gain, -12.0);
    user.find("Gain, -12 dB");

    let point = user.find("Point 3 of 4, 500 ms, -4.44 dB, stick point");
    assert_eq!(reader.numbers(&point), [0.0, 0.6, 1.0]);
    reader.set(&point, 0.1);
    user.find("Point 3 of 4, 500 ms, -20 dB, stick point");
    assert_eq!(user.session.amp_points()[2]["y"], 0.1);

    // The keyboard was not in the host's window, and comes with the reader's request.
    reader.grab_focus(&gain);
    user.hear("Gain");
    user.press_for(&[SHIFT, F10], "Type a value");
    assert_eq!(reader.role(&reader.focus().unwrap()), MENU_ITEM);
    user.press_for(&[ESCAPE], "Gain");
    reader.click(&user.find("Next preset"));
    user.hear_announced("Presets: ");
}
