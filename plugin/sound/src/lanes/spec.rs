//! What describes a lane.

use crate::{Param, Product};

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub struct LaneSpec {
    /// Its key in stored documents. It never changes.
    pub id: &'static str,
    pub name: &'static str,
    /// What its values are called.
    pub quantity: &'static str,
    /// One sentence on what is heard while it is off.
    pub when_off: &'static str,
    /// Red, green and blue.
    pub color: [u8; 3],
    /// The plugins that play it. The other one only stores it.
    pub products: &'static [Product],
    /// How `y` is mapped. Where there are several ways, `scale_choice` picks one.
    pub scales: &'static [Scale],
    pub scale_choice: Option<Param>,
    /// The multipliers on its times and its smoothing.
    pub attack: Param,
    pub release: Param,
    pub smoothing: Param,
    /// The MIDI controller as which it is sent.
    pub controller: Param,
    /// The other parameters that the editor shows with it.
    pub extras: &'static [Param],
}

/// The parameters that give a lane's value at `y` = 0 and at `y` = 1, and its neutral value.
pub type Scale = ([Param; 2], Neutral);

/// What a lane gives while it is off. A morph toward a slot in which it is off leads there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Neutral {
    /// The value at `y` = 1.
    Top,
    /// This value, whatever the range is.
    Value(f64),
    /// No value: what the lane controls is taken out of the signal.
    Bypass,
}
