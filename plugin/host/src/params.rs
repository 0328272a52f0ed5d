//! The parameter table as framework objects, with the fields that a project stores beside them.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use atomic_float::AtomicF64;
use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::*;
use nice_plug_egui::RepaintNotifier;
use stickpoint_editor::Memo;
use stickpoint_engine::{ChosenSlot, Monitor};
use stickpoint_library::{Preferences, Store, UserPresets, lock};
use stickpoint_sound::{Param, Product, Settings, SlotId};

use super::clap::Link;
use super::control::Control;
use super::tail::{LongestTail, Sound};
#[cfg(not(patched))]
use super::unpatched::Editing;

pub const ENVELOPES_FIELD: &str = "envelopes";
pub const WINDOW_FIELD: &str = "window";
const CHOSEN_SLOT_FIELD: &str = "chosen_slot";

const WORD_BITS: usize = u64::BITS as usize;
const WORDS: usize = Param::ALL.len().div_ceil(WORD_BITS);

/// What the host, the audio thread and the editor of one instance share.
pub struct HostParams {
    pub product: Product,
    pub store: Arc<Store>,
    pub monitor: Arc<Monitor>,
    pub repaint: RepaintNotifier,
    pub clap: Arc<Link>,
    pub tail: Arc<LongestTail>,
    /// The editor's size and scale, in its own words. Never touched by the audio thread.
    pub window: Mutex<Option<String>>,
    /// It stands in for `window` until the project has one.
    first_memo: OnceLock<String>,
    /// By `Param`; `None` where this plugin lacks the parameter.
    controls: Vec<Option<Control>>,
    /// A bit for each parameter that the audio thread has yet to read, so that a block without
    /// automation costs next to nothing.
    changed: Arc<[AtomicU64; WORDS]>,
    /// The lookahead from before the editor's drag of it, and NaN when there is none.
    held_lookahead: AtomicF64,
}

impl HostParams {
    pub fn new(product: Product) -> Self {
        let changed = Arc::new([u64::MAX; WORDS].map(AtomicU64::new));
        let repaint = RepaintNotifier::new();
        let (clap, tail) = (Arc::<Link>::default(), Arc::new(LongestTail::new()));
        let control = |&param: &Param| {
            let (changed, repaint) = (Arc::clone(&changed), repaint.clone());
            let (clap, tail) = (Arc::clone(&clap), Arc::clone(&tail));
            let on_change = move || {
                mark(&changed, param);
                repaint.request_repaint();
                tail.note_change();
                clap.wake();
                // The notes' names follow these two.
                if matches!(param, Param::SlotKeys | Param::SlotFirstKey) {
                    clap.request_main_thread();
                }
            };
            param
                .spec()
                .products
                .contains(&product)
                .then(|| Control::new(param, product, on_change))
        };
        Self {
            product,
            store: Arc::new(Store::new(product)),
            monitor: Arc::default(),
            window: Mutex::default(),
            first_memo: OnceLock::new(),
            controls: Param::ALL.iter().map(control).collect(),
            repaint,
            changed,
            held_lookahead: AtomicF64::new(f64::NAN),
            clap,
            tail,
        }
    }

    pub fn control(&self, param: Param) -> Option<&Control> {
        self.controls.get(param as usize)?.as_ref()
    }

    /// The text that the project keeps for the editor.
    pub fn memo(&self) -> String {
        let first = || Memo::first(&Preferences::read(&UserPresets::of_user(self.product))).write();
        let stored = lock(&self.window).clone();
        stored.unwrap_or_else(|| self.first_memo.get_or_init(first).clone())
    }

    /// The values without the host's modulation.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for (param, control) in self.controls() {
            settings.set(param, control.unmodulated());
        }
        settings
    }

    /// What knobs show and presets store. It includes values that a stalled host has set, but not yet
    /// brought with a block.
    pub fn shown_settings(&self, context: &GuiContext) -> Settings {
        let mut settings = self.settings();
        for (param, control) in self.controls() {
            if let Some(position) = context.awaited_value(control.pointer()) {
                settings.set(param, control.value_at(position));
            }
        }
        settings
    }

    /// In milliseconds. A host restarts the plugin for each new value, so a drag counts when it ends.
    pub fn lookahead(&self) -> f64 {
        match self.held_lookahead.load(Ordering::Acquire) {
            held if held.is_nan() => {
                self.control(Param::Lookahead).map_or(0.0, Control::unmodulated)
            }
            held => held,
        }
    }

    /// Opens a gesture. Editor only, as are `set` and `end`.
    pub fn begin(&self, setter: &ParamSetter, param: Param) {
        if param == Param::Lookahead {
            self.held_lookahead.store(self.lookahead(), Ordering::Release);
        }
        self.control(param).inspect(|control| control.begin(setter));
    }

    pub fn set(&self, setter: &ParamSetter, param: Param, value: f64) {
        self.control(param).inspect(|control| control.set(setter, param.spec().clamp(value)));
    }

    pub fn end(&self, setter: &ParamSetter, param: Param) {
        if param == Param::Lookahead {
            self.held_lookahead.store(f64::NAN, Ordering::Release);
            mark(&self.changed, param);
        }
        self.control(param).inspect(|control| control.end(setter));
    }

    /// Tells the host that the project needs saving. If it has no call for that, a parameter is flipped.
    pub fn mark_changed(self: &Arc<Self>, context: &GuiContext) {
        self.note_new_document();
        let (params, later) = (Arc::clone(self), context.clone());
        context.mark_dirty(Box::new(move || {
            let (setter, mark) = (later.param_setter(), Param::EditMark);
            params.begin(&setter, mark);
            params.set(&setter, mark, 1.0 - params.settings()[mark]);
            params.end(&setter, mark);
        }));
    }

    /// Whether the audio thread has yet to read something.
    pub fn has_changes(&self) -> bool {
        self.changed.iter().any(|word| word.load(Ordering::SeqCst) != 0)
    }

    /// Reads what has changed since the last call, and says whether anything has. Audio thread only.
    pub fn read_changes(&self, modulated: &mut Settings, unmodulated: &mut Settings) -> bool {
        if !self.has_changes() {
            return false;
        }
        let changed = self.changed.each_ref().map(|word| word.swap(0, Ordering::Acquire));
        let has_changed = |(word, bit): (usize, u64)| changed[word] & bit != 0;
        for (param, control) in self.controls().filter(|(param, _)| has_changed(place(*param))) {
            modulated.set(param, control.modulated());
            unmodulated.set(param, control.unmodulated());
        }
        true
    }

    /// In samples. Any thread may ask.
    pub fn tail_at(&self, sample_rate: f32) -> u32 {
        self.tail.of(|| self.sound(sample_rate))
    }

    fn note_new_document(&self) {
        mark(&self.changed, Param::EditMark);
        self.tail.note_change();
        self.clap.wake();
        self.clap.request_main_thread();
    }

    fn controls(&self) -> impl Iterator<Item = (Param, &Control)> {
        Param::ALL.iter().filter_map(|&param| Some((param, self.control(param)?)))
    }

    fn sound(&self, sample_rate: f32) -> Sound {
        let (settings, document) = (self.settings(), self.store.snapshot().document);
        Sound { product: self.product, settings, document, sample_rate: sample_rate.into() }
    }
}

fn chosen_slot(numbers: &str) -> Option<ChosenSlot> {
    let mut slots = numbers.split(' ').map(|number| SlotId::new(number.parse().ok()?));
    Some(ChosenSlot { slot: slots.next()??, parameter: slots.next()?? })
}

fn mark(changed: &[AtomicU64; WORDS], param: Param) {
    let (word, bit) = place(param);
    changed[word].fetch_or(bit, Ordering::SeqCst);
}

/// The word and the bit of `param` in `changed`.
fn place(param: Param) -> (usize, u64) {
    (param as usize / WORD_BITS, 1 << (param as usize % WORD_BITS))
}

// SAFETY: the pointers lead into boxes that `self` owns, and never replaces or drops before itself.
unsafe impl Params for HostParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |(param, control): (Param, &Control)| {
            (param.spec().id.to_owned(), control.pointer(), param.spec().group.name().to_owned())
        };
        self.controls().map(entry).collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        let window = lock(&self.window).clone();
        let mut fields = BTreeMap::from([(ENVELOPES_FIELD.to_owned(), self.store.save())]);
        fields.extend(window.map(|window| (WINDOW_FIELD.to_owned(), window)));
        if let Some(ChosenSlot { slot, parameter }) = self.monitor.chosen_slot() {
            let numbers = format!("{} {}", slot.number(), parameter.number());
            fields.insert(CHOSEN_SLOT_FIELD.to_owned(), numbers);
        }
        fields
    }

    // The framework would drop a typed field that fails to parse, and the next save would lose it.
    // So the store gets the text. This locks, which is why nothing here may call
    // `GuiContext::set_state`: that alone would run it on the audio thread.
    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        self.store.load(fields.get(ENVELOPES_FIELD).map(String::as_str));
        *lock(&self.window) = fields.get(WINDOW_FIELD).cloned();
        self.monitor.set_chosen_slot(fields.get(CHOSEN_SLOT_FIELD).and_then(|it| chosen_slot(it)));
        self.note_new_document();
    }

    #[cfg(patched)]
    fn latency(&self, sample_rate: f32) -> u32 {
        stickpoint_engine::latency(self.lookahead(), sample_rate.into())
    }

    #[cfg(patched)]
    fn status_at_rest(&self, sample_rate: f32) -> ProcessStatus {
        super::events::status(self.sound(sample_rate).status_at_rest())
    }

    #[cfg(patched)]
    fn longest_tail(&self, sample_rate: f32) -> u32 {
        self.tail_at(sample_rate)
    }
}

#[cfg(test)]
mod tests {
    use nice_plug::context::gui::GuiContextInner;

    use super::*;

    /// A host that takes each value at once.
    struct Host;

    impl GuiContextInner for Host {
        unsafe fn raw_set_parameter_normalized(&self, param: ParamPtr, position: f32) {
            // SAFETY: the caller promises that the parameter is alive.
            unsafe { param._internal_set_normalized_value(position) };
        }

        fn plugin_api(&self) -> PluginApi {
            PluginApi::Vst3
        }

        fn get_state(&self) -> PluginState {
            unreachable!()
        }

        unsafe fn raw_begin_set_parameter(&self, _: ParamPtr) {}
        unsafe fn raw_end_set_parameter(&self, _: ParamPtr) {}
        fn set_state(&self, _: PluginState) {}
        fn request_restart(&self) {}
    }

    #[test]
    fn a_drag_of_the_lookahead_counts_when_it_ends() {
        let (params, context) = (HostParams::new(Product::Effect), GuiContext::new(Arc::new(Host)));
        let (setter, mut settings) = (context.param_setter(), Settings::default());
        let mut has_news = || params.read_changes(&mut settings, &mut Settings::default());
        params.begin(&setter, Param::Lookahead);
        params.set(&setter, Param::Lookahead, 5.0);
        assert_eq!((params.lookahead(), params.settings()[Param::Lookahead]), (0.0, 5.0));
        assert!(has_news() && !has_news());
        params.end(&setter, Param::Lookahead);
        assert_eq!(params.lookahead(), 5.0);
        assert!(has_news());
    }
}
