//! The main thread's half of an instance.

use std::path::Path;
use std::sync::Arc;
use std::{mem, ptr, thread};

use anyhow::{Context, Result};
use clap_host::{Buses, During, Event, Instance, Offer, ParamId, ParamInfoFlags, Parameter};
use clap_host::{Request, Setup, State};
use vst3::Steinberg::IPluginBaseTrait;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{kCanAutomate, kIsHidden, kIsList};
use vst3::Steinberg::Vst::*;
use vst3::{ComPtr, Interface};

use crate::display::Display;
use crate::processor::Link;
use crate::site::Site;
use crate::stream::Stream;
use crate::{Processor, View, check, module};

const AUDIO: MediaType = MediaTypes_::kAudio as MediaType;
const INPUT: BusDirection = BusDirections_::kInput as BusDirection;

/// An instance of a bundle's first class, which must be its own controller. The thread that loads
/// it is its main thread.
pub struct Plugin {
    component: ComPtr<IComponent>,
    controller: ComPtr<IEditController>,
    processor: ComPtr<IAudioProcessor>,
    /// After the others, so that an editor left open outlives its plugin.
    editor: Option<View>,
    site: Arc<Site>,
}

impl Plugin {
    /// A view beside the one that `open_editor` keeps.
    pub fn view(&self) -> Result<View> {
        View::new(&self.controller, &self.site)
    }

    /// Tells the controller alone, as a host does to show its automation.
    pub fn show(&mut self, id: ParamId, value: f64) -> Result<()> {
        let result = unsafe { self.controller.setParamNormalized(id.number(), value) };
        check("setParamNormalized", result)
    }

    /// Turns the host's own knob: the controller hears at once, the processor with the next block.
    pub fn turn(&mut self, id: ParamId, value: f64) -> Result<()> {
        self.site.echoes.lock().unwrap().push(Event::Value(id, value));
        self.show(id, value)
    }

    /// Takes turns until the display has shown all that the processor has had.
    pub fn catch_up(&mut self) {
        (0..Display::LAG).for_each(|_| self.idle());
    }

    /// Gives the sample rate and the block size. Only while inactive.
    pub fn set_up(&mut self, setup: Setup) -> Result<()> {
        let mut details = ProcessSetup {
            maxSamplesPerBlock: setup.block as i32,
            sampleRate: setup.sample_rate,
            ..unsafe { mem::zeroed() }
        };
        check("setupProcessing", unsafe { self.processor.setupProcessing(&mut details) })
    }

    /// In samples. Unlike CLAP's, it is known while the plugin is inactive.
    pub fn longest_tail(&self) -> u32 {
        unsafe { self.processor.getTailSamples() }
    }

    /// The hidden parameter that stands for a MIDI controller, and its default.
    pub fn midi_parameter(&self, channel: i16, controller: i16) -> Result<(ParamId, f64)> {
        let mapping: ComPtr<IMidiMapping> = self.controller.cast().context("no MIDI mapping")?;
        let mut id = 0;
        let result =
            unsafe { mapping.getMidiControllerAssignment(0, channel, controller, &mut id) };
        check("getMidiControllerAssignment", result)?;
        let info = self.infos().find(|info| info.id == id).context("it is not listed")?;
        Ok((ParamId::from_number(id), info.defaultNormalizedValue))
    }

    /// Only while inactive.
    pub fn enable_sidechain(&mut self, is_on: bool) -> Result<()> {
        check("activateBus", unsafe { self.component.activateBus(AUDIO, INPUT, 1, is_on.into()) })
    }

    /// Asks for so many channels on each bus. Only while inactive.
    pub fn arrange(&mut self, inputs: &[u32], output: u32) -> Result<()> {
        let speakers = |&count: &u32| if count == 1 { SpeakerArr::kMono } else { (1 << count) - 1 };
        let (mut list, count) = (Vec::from_iter(inputs.iter().map(speakers)), inputs.len() as i32);
        let is_null = count == 0 && self.site.offer == Offer::Nothing;
        let inputs = if is_null { ptr::null_mut() } else { list.as_mut_ptr() };
        let result =
            unsafe { self.processor.setBusArrangements(inputs, count, &mut speakers(&output), 1) };
        check("setBusArrangements", result)
    }

    /// Passes events without audio. Only while inactive.
    pub fn flush_inactive(&mut self, events: &[Event]) -> Result<()> {
        self.link(Setup::default())?.flush(events)
    }

    /// Counts the references to the host, which end once the plugin has let go of all its objects.
    pub fn watch_references(&self) -> impl Fn() -> usize + use<> {
        let site = Arc::downgrade(&self.site);
        move || site.strong_count()
    }

    /// Asks until the plugin refuses.
    fn infos(&self) -> impl Iterator<Item = ParameterInfo> {
        (0..).map_while(|index| {
            let mut info: ParameterInfo = unsafe { mem::zeroed() };
            check("", unsafe { self.controller.getParameterInfo(index, &mut info) }).ok()?;
            Some(info)
        })
    }

    fn link(&self, setup: Setup) -> Result<Link> {
        Ok(Link {
            processor: self.processor.clone(),
            mapping: self.controller.cast().context("no MIDI mapping")?,
            site: Arc::clone(&self.site),
            setup,
            sent: Vec::new(),
        })
    }
}

impl Instance for Plugin {
    type Audio = Processor;

    const EXTENSION: &str = "vst3";

    fn load_with(bundle: &Path, offer: Offer) -> Result<Self> {
        let (component, site) = (module::create_component(bundle)?, Site::for_this_thread(offer));
        let initialize = || unsafe { component.initialize(or_null(&site.context()).cast()) };
        check("initialize", During::Lifetime.run(initialize))?;
        let controller: ComPtr<IEditController> = component.cast().context("no controller")?;
        unsafe { controller.setComponentHandler(or_null(&site.handler())) };
        let processor = component.cast().context("no processor")?;
        Ok(Self { component, controller, processor, editor: None, site })
    }

    fn activate(&mut self, setup: Setup) -> Result<Processor> {
        let wanted = [setup.channels, setup.sidechain.unwrap_or(setup.channels)];
        let input_count = self.input_ports()?.len();
        self.arrange(&wanted[..input_count], setup.channels)?;
        self.set_up(setup)?;
        check("setActive", unsafe { self.component.setActive(1) })?;
        check("setProcessing", unsafe { self.processor.setProcessing(1) })?;
        Ok(Processor { link: self.link(setup)?, buses: Buses::new(&self.input_ports()?, setup) })
    }

    fn deactivate(&mut self, _: Processor) {
        unsafe { self.processor.setProcessing(0) };
        unsafe { self.component.setActive(0) };
    }

    fn idle(&mut self) {
        for (id, value) in self.site.display.turn() {
            // A value that the processor has ignored is refused here.
            let _ = self.show(id, value);
        }
        During::Idle.run(|| self.site.run_loop.turn());
    }

    fn take_requests(&mut self) -> Vec<Request> {
        mem::take(&mut self.site.requests.lock().unwrap())
    }

    fn input_ports(&mut self) -> Result<Vec<u32>> {
        let channels = |index: i32| unsafe {
            let mut info: BusInfo = mem::zeroed();
            check("getBusInfo", self.component.getBusInfo(AUDIO, INPUT, index, &mut info))?;
            Ok(info.channelCount as u32)
        };
        (0..unsafe { self.component.getBusCount(AUDIO, INPUT) }).map(channels).collect()
    }

    fn latency(&mut self) -> Result<u32> {
        Ok(unsafe { self.processor.getLatencySamples() })
    }

    fn tail(&mut self, _: &mut Processor) -> u32 {
        self.longest_tail()
    }

    /// Stops at the hidden ones, which stand for MIDI.
    fn parameters(&mut self) -> Result<Vec<Parameter>> {
        let describe = |info: ParameterInfo| {
            let mut flags = ParamInfoFlags::empty();
            flags.set(ParamInfoFlags::IS_AUTOMATABLE, info.flags & kCanAutomate != 0);
            flags.set(ParamInfoFlags::IS_ENUM, info.flags & kIsList != 0);
            (info.flags & kIsHidden == 0).then(|| Parameter {
                id: ParamId::from_number(info.id),
                name: text(&info.title),
                group: info.unitId.to_string(),
                flags,
                max: 1.0,
                default: info.defaultNormalizedValue,
            })
        };
        Ok(self.infos().map_while(describe).collect())
    }

    fn value(&mut self, id: ParamId) -> Result<f64> {
        Ok(unsafe { self.controller.getParamNormalized(id.number()) })
    }

    fn format(&mut self, id: ParamId, value: f64) -> Result<String> {
        let mut shown = [0; 128];
        let result =
            unsafe { self.controller.getParamStringByValue(id.number(), value, &mut shown) };
        check("getParamStringByValue", result).map(|()| text(&shown))
    }

    fn parse(&mut self, id: ParamId, typed: &str) -> Result<f64> {
        let (mut typed, mut value) = (Vec::from_iter(typed.encode_utf16().chain([0])), 0.0);
        let result = unsafe {
            self.controller.getParamValueByString(id.number(), typed.as_mut_ptr(), &mut value)
        };
        check("getParamValueByString", result).map(|()| value)
    }

    fn save(&mut self) -> Result<State> {
        let save = |stream| unsafe { self.component.getState(stream) };
        let (result, bytes) = Stream::lend(Vec::new(), self.site.offer, save);
        check("getState", result)?;
        Ok(State(serde_json::from_slice(&bytes)?))
    }

    fn restore(&mut self, state: &State) -> Result<()> {
        self.restore_bytes(state.0.to_string().as_bytes())
    }

    fn restore_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        let restore = |stream| unsafe { self.component.setState(stream) };
        check("setState", Stream::lend(bytes.to_vec(), self.site.offer, restore).0)?;
        self.site.echoes.lock().unwrap().clear();
        self.site.display.forget();
        Ok(())
    }

    fn open_editor(&mut self, parent: u32) -> Result<()> {
        let view = self.view()?;
        view.attach(parent)?;
        self.editor = Some(view);
        Ok(())
    }

    fn close_editor(&mut self) -> Result<()> {
        self.editor.take().map_or(Ok(()), |view| view.remove())
    }

    /// From a view of its own, as some hosts ask even while another is open.
    fn editor_size(&mut self) -> Result<(u32, u32)> {
        self.view()?.size()
    }

    fn resize_editor(&mut self, size: (u32, u32)) -> Result<()> {
        self.editor.as_ref().context("the editor is closed")?.resize(size)
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        unsafe {
            self.processor.setProcessing(0);
            self.component.setActive(0);
            During::Lifetime.run(|| self.component.terminate());
        }
        self.site.referee.judge();
        let is_clean = self.site.run_loop.is_empty() || thread::panicking();
        assert!(is_clean, "the plugin has left a handler in the host's run loop");
    }
}

fn or_null<I: Interface>(object: &Option<ComPtr<I>>) -> *mut I {
    object.as_ref().map_or(ptr::null_mut(), ComPtr::as_ptr)
}

fn text(units: &[TChar]) -> String {
    String::from_utf16_lossy(units.split(|&unit| unit == 0).next().unwrap_or_default())
}
