"""Plays the built VST3 plugins in minihost, a host made with JUCE."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import minihost
import numpy as np
from minihost._core import vst3_state_join, vst3_state_split
from numpy.typing import NDArray

BUNDLES = Path(os.environ["STICKPOINT_BUNDLES"])
FROZEN = Path(__file__).parent.parent / "frozen"
INSTRUMENT = "Stickpoint"
EFFECT = "Stickpoint FX"
SECOND = 48_000
BEAT = SECOND // 2
BLOCK = 256

Json = dict[str, Any]
Audio = NDArray[np.float32]
# A frame, and a message's three bytes.
Midi = tuple[int, int, int, int]


def state(envelopes: Json | str, **params: float | int | bool | str) -> Json:
    """A stored state, with `declick` at 0. The envelopes are lanes by name, or any text."""
    kinds = {float: "f32", int: "i32", bool: "bool", str: "string"}
    text = envelopes if isinstance(envelopes, str) else json.dumps({"format": 1} | envelopes)
    typed = {id: {kinds[type(value)]: value} for id, value in ({"declick": 0.0} | params).items()}
    return {"version": "0.1.0", "params": typed, "fields": {"envelopes": text}}


def ramp(length: float) -> Json:
    return {"points": [{"x": 0, "y": 0}, {"x": length, "y": 1, "bend": 0}]}


def build(amp: Json, bar: int, **params: float | int | bool | str) -> Json:
    """A build from quarters to sixteenths, over this bar and the next. `amp` loops for a beat."""
    switches = dict.fromkeys(["accel_in_bars", "accel_land", "accel_stops"], True)
    return state(
        {"amp": amp},
        trigger="transport",
        time_unit="beats",
        accel_scope="song",
        accel_bar=bar,
        accel_end=4.0,
        accel_length=2.0,
        **switches,
        **params,
    )


def pass_starts(beats: float) -> NDArray[np.float64]:
    """The beats at which the passes of such a build begin. Landing rounds their number."""
    count = round(beats * 3 / np.log(4))
    starts: NDArray[np.float64] = beats * np.log(1 + 3 * np.arange(count) / count) / np.log(4)
    return starts


def on(frame: int, key: int = 69) -> Midi:
    return (frame, 0x90, key, 127)


def off(frame: int, key: int = 69) -> Midi:
    return (frame, 0x80, key, 0)


def ones(frames: int, channels: int = 2) -> Audio:
    return np.ones((channels, frames), np.float32)


class Instance:
    """A plugin on a playing transport. Each take goes on where the last one ended."""

    def __init__(self, name: str, stored: Json | None = None, channels: int = 2) -> None:
        inputs = channels if name == EFFECT else 0
        path = str(BUNDLES / f"{name}.vst3")
        self.plugin = minihost.Plugin(path, SECOND, BLOCK, inputs, channels, inputs)
        self.tempo = 120.0
        self.beats = 0.0
        self.sent: list[Midi] = []
        if stored is not None:
            self.restore(stored)

    def restore(self, stored: Json) -> None:
        self.plugin.set_state(vst3_state_join(json.dumps(stored).encode()))

    def save(self) -> Json:
        component, _ = vst3_state_split(self.plugin.get_state())
        stored: Json = json.loads(component or b"")
        return stored

    def play(
        self, audio: Audio, midi: Sequence[Midi] = (), sidechain: Audio | None = None
    ) -> Audio:
        """Returns the output, and adds the MIDI that came out to `sent`."""
        blocks = []
        for start in range(0, audio.shape[1], BLOCK):
            block = audio[:, start : start + BLOCK].copy()
            output = np.zeros_like(block)
            due = [(at - start, a, b, c) for at, a, b, c in midi if start <= at < start + BLOCK]
            self.plugin.set_transport(self.tempo, position_beats=self.beats)
            if sidechain is None:
                sent = self.plugin.process_midi(block, output, due)
            else:
                side = sidechain[:, start : start + BLOCK].copy()
                sent = self.plugin.process_sidechain_midi(block, output, side, due)
            self.sent += [(start + at, a, b, c) for at, a, b, c in sent]
            self.beats += block.shape[1] / SECOND * self.tempo / 60
            blocks.append(output)
        return np.hstack(blocks)

    def type_in(self, name: str, text: str) -> None:
        index = self.plugin.find_param(name)
        self.plugin.set_param(index, self.plugin.param_from_text(index, text))
