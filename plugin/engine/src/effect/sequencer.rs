//! Starts and releases the chosen slot: by notes, the gate, the detector and the transport.

use stickpoint_sound::{Param, SlotChange, TriggerSource};

use super::notes::{Gesture, HeldNotes};
use super::player::Player;
use crate::context::Context;
use crate::lanes::{Controls, Place};
use crate::time_map::{Countdown, Period};
use crate::timeline::ON_THE_SAMPLE;
use crate::{Event, Note, controller};

/// Lanes that are out of step do not jump back if the next trigger comes this soon, since that restarts them.
const SOON_SECONDS: f64 = 0.5;

pub struct Sequencer {
    source: TriggerSource,
    notes: HeldNotes,
    /// The latest period that the transport has triggered. `None` while it does not run.
    period: Option<Period>,
    is_gate_on: bool,
    /// A stop has ended the gate, although its parameter is still on.
    is_gate_stopped: bool,
    /// `None` until the first chunk.
    was_host_stopped: Option<bool>,
    /// The gate has gone on, and waits for its line.
    countdown: Option<Countdown>,
    is_audio_on: bool,
    /// The number of the bar that was last played in.
    bar: f64,
}

impl Sequencer {
    pub fn new() -> Self {
        Self {
            source: TriggerSource::Midi,
            notes: HeldNotes::new(),
            period: None,
            is_gate_on: false,
            is_gate_stopped: false,
            was_host_stopped: None,
            countdown: None,
            is_audio_on: false,
            bar: f64::NAN,
        }
    }

    pub fn reset(&mut self) {
        self.notes.clear();
        (self.period, self.is_audio_on, self.is_gate_on) = (None, false, false);
        (self.countdown, self.is_gate_stopped, self.was_host_stopped) = (None, false, None);
    }

    /// Says whether the source has changed.
    pub fn update(&mut self, player: &mut Player, context: &Context) -> bool {
        let source = context.settings.choice(Param::Trigger);
        let is_new = std::mem::replace(&mut self.source, source) != source;
        if is_new {
            self.notes.clear();
            (self.period, self.is_audio_on) = (None, false);
            player.lanes.clock.leave_song();
            self.release_if_free(player);
        }
        player.update(context);
        is_new
    }

    pub fn handle(&mut self, player: &mut Player, event: Event, late: f64, context: &Context) {
        take_controls(player, event, context);
        match self.notes.handle(event, &context.settings) {
            Some(Gesture::Trigger { key, velocity }) => {
                player.trigger(key, velocity, context);
                player.launch(late, context);
            }
            Some(Gesture::Release) => self.release_if_free(player),
            None => {}
        }
    }

    /// The detector opens or closes.
    pub fn hold_by_audio(&mut self, player: &mut Player, is_on: bool, context: &Context) {
        self.is_audio_on = is_on;
        if is_on { player.trigger(None, 1.0, context) } else { self.release_if_free(player) }
    }

    /// Does what is due now, and returns the samples until there is more.
    #[inline(always)]
    pub fn begin(&mut self, player: &mut Player, context: &Context) -> usize {
        // On a sample with a trigger of the transport, the gate goes off before that and on after it.
        let is_gate_on = self.follow_host(player, context);
        if self.is_gate_on && !is_gate_on {
            self.is_gate_on = false;
            self.release_if_free(player);
        }
        let most = self.follow_transport(player, context);
        let is_due = (is_gate_on && !self.is_gate_on) || self.countdown.is_some();
        if is_due { most.min(self.launch_gate(player, is_gate_on, context)) } else { most }
    }

    /// Says whether the gate should be on. A host leaves its automation as it is when it stops, so a
    /// stutter or a roll of notes would go on for ever. Those end with a stop, and start with playback.
    #[inline(always)]
    fn follow_host(&mut self, player: &mut Player, context: &Context) -> bool {
        let (is_on, is_stopped) = (context.settings.is_on(Param::Gate), context.is_host_stopped);
        let has_turned = self.was_host_stopped.replace(is_stopped) == Some(!is_stopped);
        let settings = &player.slot.settings;
        if has_turned && is_on && (settings.is_on(Param::Repeat) || settings.is_on(Param::NoteOut))
        {
            (self.is_gate_on, self.is_gate_stopped, self.countdown) = (false, true, None);
            self.release_if_free(player);
        }
        self.is_gate_stopped &= is_on && is_stopped;
        is_on && !self.is_gate_stopped
    }

    /// Starts the gate if its line has come, and else returns the samples until then.
    fn launch_gate(&mut self, player: &mut Player, is_on: bool, context: &Context) -> usize {
        let (settings, slot) = (&player.slot.settings, player.lanes.blend().slot);
        let countdown = self.countdown.take();
        if !(is_on || context.document[slot].is_one_shot(settings)) {
            return usize::MAX;
        }
        self.countdown =
            countdown.or_else(|| Countdown::new(context.product, settings, &context.time));
        match self.countdown.as_mut().map_or(Ok(0.0), |it| it.poll(&context.time)) {
            Ok(late) => {
                (self.countdown, self.is_gate_on) = (None, is_on);
                player.trigger(None, 1.0, context);
                player.launch(late, context);
                if !is_on {
                    self.release_if_free(player);
                }
                usize::MAX
            }
            Err(samples) => samples,
        }
    }

    /// Whether a host that put the effect to sleep would make it miss something.
    pub fn is_busy(&self, player: &Player) -> bool {
        self.source == TriggerSource::Transport
            || self.notes.is_held()
            || self.countdown.is_some()
            || player.lanes.awaits_ramp_end()
            || player.lanes.is_any_running()
    }

    /// Follows the end of a trigger. What still holds the lanes takes over the notes that are sent.
    fn release_if_free(&self, player: &mut Player) {
        if let Some((key, velocity)) = self.notes.latest() {
            (player.key, player.velocity) = (key, velocity);
        } else if self.period.is_some() || self.is_audio_on || self.is_gate_on {
            (player.key, player.velocity) = (None, 1.0);
        } else if !self.notes.is_held() {
            player.lanes.release();
        }
    }

    #[inline(always)]
    fn follow_transport(&mut self, player: &mut Player, context: &Context) -> usize {
        let (time, is_still) = (&context.time, player.take_stillness());
        let (period, samples) = player.lanes.clock.map().period(time);
        let Some(period) = period else {
            if self.period.take().is_some() {
                player.lanes.clock.leave_song();
                self.release_if_free(player);
                player.is_building &= player.lanes.is_held();
            }
            return samples;
        };
        let repeats = period.grid.repeats();
        let place = || Place { age: period.age, before: period.before(&time.bars), key: None };
        match self.period.filter(|last| last.grid == period.grid && !time.has_jumped) {
            Some(last) if period.is_after(last) => {
                self.period = Some(period);
                player.trigger(None, 1.0, context);
                player.follow_song(period.age, context);
            }
            Some(_) if repeats && (samples as f32) < context.samples(SOON_SECONDS) => {}
            Some(_) if player.lanes.clock.follows_song() => {
                if is_still {
                    player.locate(place(), context);
                }
            }
            // Keys and the gate have their own time.
            Some(_) if self.notes.is_held() || self.is_gate_on => {}
            _ => {
                self.period = Some(period);
                player.lanes.clear();
                player.trigger(None, 1.0, context);
                player.join(place(), context);
            }
        }
        if repeats { samples } else { samples.min(self.take_slots_on_the_bar(player, context)) }
    }

    /// Where there is only one trigger, a slot that waits for the next comes in on the bar line.
    fn take_slots_on_the_bar(&mut self, player: &mut Player, context: &Context) -> usize {
        if context.settings.choice::<SlotChange>(Param::SlotChange) != SlotChange::Trigger {
            return usize::MAX;
        }
        let sample = context.time.beats_a_sample();
        let now = player.lanes.clock.map().position(&context.time) + ON_THE_SAMPLE * sample;
        let bar = context.time.bars.at(now);
        let is_new = std::mem::replace(&mut self.bar, bar.number) != bar.number;
        if is_new && now - bar.start < 2.0 * sample {
            player.lanes.await_slots(context);
            player.update(context);
            // A slot with a time of its own is put in place after one sample.
            return 1;
        }
        ((bar.start + bar.length - now) / sample) as usize + 1
    }
}

/// The latest wheel and pressure on the trigger's channel lead the morph.
fn take_controls(player: &mut Player, event: Event, context: &Context) {
    let old = player.lanes.note.controls;
    let (from, controls) = match event {
        Event::Controller { channel, number: controller::MOD_WHEEL, value } => {
            (Note::channel(channel), Controls { wheel: value, ..old })
        }
        Event::Controller { channel, number: controller::RESET, .. } => {
            (Note::channel(channel), Controls::default())
        }
        Event::Pressure { note, amount } => (note, Controls { pressure: amount, ..old }),
        _ => return,
    };
    if from.channel.is_none() || from.is_on_trigger_channel(&context.settings) {
        player.lanes.note.controls = controls;
        player.update(context);
    }
}
