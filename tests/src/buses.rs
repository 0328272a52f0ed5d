//! Audio buffers, and the ways in which hosts of either format pass them.

use std::ptr;

use crate::Setup;

/// An audio input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Main,
    Sidechain,
}

/// How a host passes one bus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Wire {
    #[default]
    Connected,
    /// An input in the output's own buffers.
    InPlace,
    /// The same, with the channels in reverse order.
    Crossed,
    /// Only the first channel.
    Narrow,
    /// Every channel's pointer is null.
    NullChannels,
    /// The pointer to the channels is null.
    NullList,
    NoChannels,
    /// The bus is left out of the count, and so is any after it.
    Missing,
}

impl Wire {
    /// The ways in which a bus carries no audio.
    pub const ABSENT: [Self; 4] =
        [Self::NullChannels, Self::NullList, Self::NoChannels, Self::Missing];
}

/// One bus as both formats describe it.
#[derive(Clone, Copy, Debug)]
pub struct RawBus {
    pub count: u32,
    pub channels: *mut *mut f32,
}

/// Room for the input buses or the output buses, of which the plugin may read the first `count`.
#[derive(Clone, Copy, Debug)]
pub struct RawBuses {
    pub count: usize,
    pub buses: [RawBus; 2],
}

type Channels = Vec<Vec<f32>>;

/// The audio of one block.
pub struct Buses {
    /// By [`Port`].
    pub input_wires: [Wire; 2],
    pub output_wire: Wire,
    inputs: Vec<Channels>,
    output: Channels,
}

impl Buses {
    /// `inputs` has the number of channels of each input.
    pub fn new(inputs: &[u32], setup: Setup) -> Self {
        let silence = |&channels: &u32| vec![vec![0.0; setup.block]; channels as usize];
        let main = if setup.in_place { Wire::InPlace } else { Wire::Connected };
        Self {
            input_wires: [main, Wire::Connected],
            output_wire: Wire::Connected,
            inputs: inputs.iter().map(silence).collect(),
            output: silence(&setup.channels),
        }
    }

    /// A port's channels, to fill before a block. None if the plugin lacks the port.
    pub fn input(&mut self, port: Port) -> &mut [Vec<f32>] {
        match (self.inputs.get_mut(port as usize), self.input_wires[port as usize]) {
            (None, _) => &mut [],
            (Some(_), Wire::InPlace | Wire::Crossed) => &mut self.output,
            (Some(channels), _) => channels,
        }
    }

    pub fn output(&self) -> &[Vec<f32>] {
        &self.output
    }

    /// Calls `process` with the inputs and the outputs, which are valid until it returns.
    pub fn lend<T>(&mut self, process: impl FnOnce(RawBuses, RawBuses) -> T) -> T {
        let mut output = Pointers::to(&mut self.output);
        let mut inputs = [Pointers::default(); 2];
        for ((pointers, channels), wire) in
            inputs.iter_mut().zip(&mut self.inputs).zip(self.input_wires)
        {
            let is_shared = matches!(wire, Wire::InPlace | Wire::Crossed);
            *pointers = if is_shared { output } else { Pointers::to(channels) };
        }
        let inputs = describe(inputs.iter_mut().zip(self.input_wires).take(self.inputs.len()));
        process(inputs, describe([(&mut output, self.output_wire)].into_iter()))
    }
}

#[derive(Clone, Copy, Default)]
struct Pointers {
    count: usize,
    channels: [*mut f32; 2],
}

impl Pointers {
    fn to(channels: &mut Channels) -> Self {
        let pointer = |index| channels.get_mut(index).map_or(ptr::null_mut(), Vec::as_mut_ptr);
        Self { channels: [0, 1].map(pointer), count: channels.len() }
    }
}

fn describe<'a>(wired: impl Iterator<Item = (&'a mut Pointers, Wire)>) -> RawBuses {
    // A plugin that reads a bus beyond the count crashes on this.
    let trap = RawBus { count: 2, channels: ptr::dangling_mut() };
    let mut raw = RawBuses { count: 0, buses: [trap; 2] };
    for (pointers, wire) in wired.take_while(|(_, wire)| *wire != Wire::Missing) {
        match wire {
            Wire::Crossed => pointers.channels[..pointers.count].reverse(),
            Wire::Narrow => (pointers.count, pointers.channels[1]) = (1, ptr::dangling_mut()),
            Wire::NullChannels => pointers.channels.fill(ptr::null_mut()),
            Wire::NoChannels => (pointers.count, pointers.channels) = (0, [ptr::dangling_mut(); 2]),
            _ => {}
        }
        let channels =
            if wire == Wire::NullList { ptr::null_mut() } else { pointers.channels.as_mut_ptr() };
        raw.buses[raw.count] = RawBus { count: pointers.count as u32, channels };
        raw.count += 1;
    }
    raw
}
