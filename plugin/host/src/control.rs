//! One row of the parameter table as one of the framework's four parameter types.

use std::sync::Arc;

use nice_plug::prelude::{
    BoolParam, Enum, EnumParam, FloatParam, FloatRange, IntParam, IntRange,
    Param as FrameworkParam, ParamPtr, ParamSetter, RemoteControlsPage,
};
use stickpoint_sound::Product;
use stickpoint_sound::*;

/// A parameter, whatever its type. Values are as in [`Settings`].
pub struct Control {
    typed: Box<dyn Typed>,
    spec: &'static Spec,
}

impl Control {
    /// `on_change` runs on whichever thread changes the value, the audio thread included.
    pub fn new(
        param: Param,
        product: Product,
        on_change: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let spec = param.spec();
        let typed = match spec.kind {
            Kind::Number(range, _) => number(param, product, range, on_change),
            Kind::Integer(min, max, _) => integer(spec, IntRange::Linear { min, max }, on_change),
            Kind::Switch => switch(param, on_change),
            Kind::Choice { of, .. } => of.visit(ChoiceBuilder(spec, Box::new(on_change))),
        };
        Self { typed, spec }
    }

    pub fn pointer(&self) -> ParamPtr {
        self.typed.pointer()
    }

    pub fn modulated(&self) -> f64 {
        self.tidy(self.typed.modulated())
    }

    pub fn unmodulated(&self) -> f64 {
        self.tidy(self.typed.unmodulated())
    }

    /// At a position from 0 to 1.
    pub fn value_at(&self, position: f32) -> f64 {
        self.tidy(self.spec.denormalize(position.into()))
    }

    pub fn begin(&self, setter: &ParamSetter) {
        self.typed.begin(setter);
    }

    pub fn set(&self, setter: &ParamSetter, value: f64) {
        self.typed.set(setter, self.spec.normalize(value) as f32);
    }

    pub fn end(&self, setter: &ParamSetter) {
        self.typed.end(setter);
    }

    pub fn add_to(&self, page: &mut impl RemoteControlsPage) {
        // SAFETY: the pointer leads into `self.typed`, which is borrowed for the whole call.
        unsafe {
            match self.pointer() {
                ParamPtr::FloatParam(param) => page.add_param(&*param),
                ParamPtr::IntParam(param) => page.add_param(&*param),
                ParamPtr::BoolParam(param) => page.add_param(&*param),
                ParamPtr::EnumParam(param) => page.add_param(&*param),
            }
        }
    }

    /// Hosts pass values as `f32` positions from 0 to 1, which turns 4 beats into 4.0000005 and 0 dB
    /// into not quite unity. Six digits are all that survive that, and give back what was meant.
    fn tidy(&self, value: f64) -> f64 {
        let magnitude = value.abs().max(self.spec.bounds().0.abs()).max(1e-6);
        let scale = 10_f64.powi(5 - magnitude.log10().floor() as i32);
        (value * scale).round() / scale
    }
}

fn number(
    param: Param,
    product: Product,
    range: Range,
    on_change: impl Fn() + Send + Sync + 'static,
) -> Box<dyn Typed> {
    let spec = param.spec();
    let range = FloatRange::Skewed {
        min: range.min as f32,
        max: range.max as f32,
        factor: range.skew() as f32,
    };
    let number = FloatParam::new(spec.name, spec.default as f32, range)
        .with_value_to_string(Arc::new(|value| spec.format(f64::from(value))))
        .with_string_to_value(Arc::new(|text| parse_number(spec, text).map(|value| value as f32)))
        .with_callback(Arc::new(move |_| on_change()));
    if param == Param::Lookahead {
        // Each new value makes the host restart the plugin.
        Box::new(number.non_automatable())
    } else if product == Product::Instrument && param.is(Role::PerVoice) {
        Box::new(number.with_poly_modulation_id(param as u32))
    } else {
        Box::new(number)
    }
}

/// A bare gain is a factor, as scripts have always typed it, unless its sign marks it as decibels.
fn parse_number(spec: &Spec, text: &str) -> Option<f64> {
    let is_signed = text.trim_start().starts_with(['-', '−', '+']);
    if is_signed { spec.parse_shown(text) } else { spec.parse(text) }
}

fn integer(
    spec: &'static Spec,
    range: IntRange,
    on_change: impl Fn() + Send + Sync + 'static,
) -> Box<dyn Typed> {
    let integer = IntParam::new(spec.name, spec.default as i32, range)
        .with_value_to_string(Arc::new(|value| spec.format(f64::from(value))))
        .with_string_to_value(Arc::new(|text| spec.parse(text).map(|value| value as i32)))
        .with_callback(Arc::new(move |_| on_change()));
    Box::new(integer)
}

fn switch(param: Param, on_change: impl Fn() + Send + Sync + 'static) -> Box<dyn Typed> {
    let spec = param.spec();
    let switch = BoolParam::new(spec.name, spec.default != 0.0)
        .with_string_to_value(Arc::new(|text| spec.parse(text).map(|value| value != 0.0)))
        .with_callback(Arc::new(move |_| on_change()));
    Box::new(match param {
        Param::Bypass => switch.make_bypass(),
        // Not `hide`: that makes it read-only, and hosts would ignore its gestures.
        Param::EditMark => switch.non_automatable().hide_in_generic_ui(),
        _ => switch,
    })
}

/// The framework takes a choice's options from its type.
struct ChoiceBuilder(&'static Spec, Box<dyn Fn() + Send + Sync>);

impl ChoiceVisitor for ChoiceBuilder {
    type Output = Box<dyn Typed>;

    fn visit<C: Choice>(self) -> Self::Output {
        let Self(spec, on_change) = self;
        let default = Chosen(C::at(spec.default as usize));
        Box::new(EnumParam::new(spec.name, default).with_callback(Arc::new(move |_| on_change())))
    }
}

/// One of our choices as the framework's enum.
#[derive(PartialEq)]
struct Chosen<C>(C);

impl<C: Choice> Enum for Chosen<C> {
    fn variants() -> &'static [&'static str] {
        C::NAMES
    }

    fn ids() -> Option<&'static [&'static str]> {
        Some(C::IDS)
    }

    fn to_index(self) -> usize {
        self.0.index()
    }

    fn from_index(index: usize) -> Self {
        Self(C::at(index))
    }
}

impl<C: Choice> From<Chosen<C>> for f64 {
    fn from(chosen: Chosen<C>) -> Self {
        chosen.0.index() as f64
    }
}

/// The part of the framework's `Param` that does not depend on the value's type.
trait Typed: Send + Sync {
    fn pointer(&self) -> ParamPtr;
    fn modulated(&self) -> f64;
    fn unmodulated(&self) -> f64;
    fn begin(&self, setter: &ParamSetter);
    fn set(&self, setter: &ParamSetter, position: f32);
    fn end(&self, setter: &ParamSetter);
}

impl<P: FrameworkParam<Plain: Into<f64>> + Send + Sync> Typed for P {
    fn pointer(&self) -> ParamPtr {
        self.as_ptr()
    }

    fn modulated(&self) -> f64 {
        self.modulated_plain_value().into()
    }

    fn unmodulated(&self) -> f64 {
        self.unmodulated_plain_value().into()
    }

    fn begin(&self, setter: &ParamSetter) {
        setter.begin_set_parameter(self);
    }

    fn set(&self, setter: &ParamSetter, position: f32) {
        setter.set_parameter_normalized(self, position);
    }

    fn end(&self, setter: &ParamSetter) {
        setter.end_set_parameter(self);
    }
}
