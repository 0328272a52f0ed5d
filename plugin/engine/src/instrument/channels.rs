//! The wheels, the pressure, the pedal and the set-up of each MIDI channel.

use std::ops::RangeInclusive;

use stickpoint_sound::{Param, Settings};

use crate::lanes::Controls;
use crate::{Note, controller};

const LAST: u8 = 15;

/// MIDI's registered parameters, as their two controllers' values.
const BEND_RANGE: [u8; 2] = [0, 0];
const MPE_CONFIGURATION: [u8; 2] = [0, 6];

/// The bend ranges to which an MPE configuration message returns, in semitones.
const MANAGER_RANGE: f32 = 2.0;
const MEMBER_RANGE: f32 = 48.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Channel {
    /// -1 to 1.
    pub wheel: f32,
    pub controls: Controls,
    pub is_pedal_down: bool,
    /// The registered parameter that data entry sets.
    registered: [Option<u8>; 2],
}

/// In semitones.
pub struct Bend {
    /// From the wheel of an MPE note's own channel.
    pub own: f32,
    pub shared: f32,
}

/// The set-up is what the parameters or a controller's messages said last.
#[derive(Clone, Debug, Default)]
pub struct Channels {
    channels: [Channel; 16],
    /// In semitones, where a controller has set it.
    ranges: [Option<f32>; 16],
    /// How many member channels MPE's lower and upper zone have.
    zones: [u8; 2],
    /// `mpe`, `bend_range` and `mpe_range`.
    params: [f32; 3],
}

impl Channels {
    pub fn get_mut(&mut self, channel: u8) -> &mut Channel {
        &mut self.channels[usize::from(channel & LAST)]
    }

    /// Lets go of the wheels and pedals. The set-up stays, since a controller sends it only once.
    pub fn reset(&mut self) {
        self.channels = Default::default();
    }

    /// Says whether the set-up has changed.
    pub fn configure(&mut self, settings: &Settings) -> bool {
        let params =
            [Param::Mpe, Param::BendRange, Param::MpeRange].map(|param| settings[param] as f32);
        if params[0] != self.params[0] {
            self.zones = [if settings.is_on(Param::Mpe) { LAST } else { 0 }, 0];
        }
        let is_new = params != self.params;
        if is_new {
            (self.params, self.ranges) = (params, [None; 16]);
        }
        is_new
    }

    /// Follows the controllers of registered parameters, and says whether the set-up has changed.
    pub fn register(&mut self, channel: u8, number: u8, value: u8) -> bool {
        let registered = &mut self.get_mut(channel).registered;
        let is = |parameter: [u8; 2]| *registered == parameter.map(Some);
        match number {
            controller::DATA if is(BEND_RANGE) => self.set_range(channel, value.into()),
            controller::DATA_FINE if is(BEND_RANGE) => {
                self.set_range(
                    channel,
                    self.range(channel).trunc() + f32::from(value.min(99)) / 100.0,
                );
            }
            controller::DATA if is(MPE_CONFIGURATION) => self.set_zone(channel, value.min(LAST)),
            controller::REGISTERED => registered[0] = Some(value),
            controller::REGISTERED_FINE => registered[1] = Some(value),
            controller::UNREGISTERED | controller::UNREGISTERED_FINE => *registered = [None; 2],
            _ => {}
        }
        matches!(number, controller::DATA | controller::DATA_FINE)
    }

    /// The notes that a message on `channel` is for, a channel at a time.
    pub fn notes_of(&self, channel: u8) -> impl Iterator<Item = Note> + use<> {
        let channels = std::iter::once(channel).chain(self.members(channel).into_iter().flatten());
        channels.map(Note::channel)
    }

    pub fn bend(&self, note: Note) -> Bend {
        let channel = note.channel.unwrap_or(0);
        let bend = |channel: u8| self.get(channel).wheel * self.range(channel);
        match self.manager(channel) {
            Some(manager) => Bend { own: bend(channel), shared: bend(manager) },
            None => Bend { own: 0.0, shared: bend(channel) },
        }
    }

    /// Those of the note's own channel if it is an MPE member, and those that it shares with others.
    pub fn controls(&self, note: Note) -> (Controls, Controls) {
        let channel = note.channel.unwrap_or(0);
        match self.manager(channel) {
            Some(manager) => (self.get(channel).controls, self.get(manager).controls),
            None => (Controls::default(), self.get(channel).controls),
        }
    }

    pub fn sustains(&self, note: Note) -> bool {
        let channel = note.channel.unwrap_or(0);
        let is_down = |channel: u8| self.get(channel).is_pedal_down;
        is_down(channel) || self.manager(channel).is_some_and(is_down)
    }

    fn get(&self, channel: u8) -> Channel {
        self.channels[usize::from(channel & LAST)]
    }

    fn range(&self, channel: u8) -> f32 {
        let [_, plain, member] = self.params;
        let param = if self.manager(channel).is_some() { member } else { plain };
        self.ranges[usize::from(channel & LAST)].unwrap_or(param)
    }

    /// The members of a zone share one range.
    fn set_range(&mut self, channel: u8, semitones: f32) {
        let zone = self.manager(channel).and_then(|manager| self.members(manager));
        for channel in zone.unwrap_or(channel..=channel) {
            self.ranges[usize::from(channel & LAST)] = Some(semitones);
        }
    }

    fn set_zone(&mut self, manager: u8, members: u8) {
        let zone = match manager {
            0 => 0,
            LAST => 1,
            _ => return,
        };
        let managers = self.managers();
        self.zones[zone] = members;
        if members > 0 {
            // The other zone gives way, and needs a channel for its own manager.
            self.zones[1 - zone] = self.zones[1 - zone].min((LAST - 1).saturating_sub(members));
        }
        for (index, (old, new)) in managers.into_iter().zip(self.managers()).enumerate() {
            if new == Some(manager) {
                self.ranges[index] = Some(MEMBER_RANGE);
            } else if old != new {
                self.ranges[index] = None;
            }
        }
        if self.manager(manager).is_none() {
            self.ranges[usize::from(manager)] = (members > 0).then_some(MANAGER_RANGE);
        }
    }

    fn managers(&self) -> [Option<u8>; 16] {
        std::array::from_fn(|channel| self.manager(channel as u8))
    }

    fn manager(&self, channel: u8) -> Option<u8> {
        [0, LAST]
            .into_iter()
            .find(|&manager| self.members(manager).is_some_and(|zone| zone.contains(&channel)))
    }

    fn members(&self, manager: u8) -> Option<RangeInclusive<u8>> {
        match (manager, self.zones) {
            (0, [count @ (1..), _]) => Some(1..=count),
            (LAST, [_, count @ (1..)]) => Some(LAST - count..=LAST - 1),
            _ => None,
        }
    }
}
