"""The VST3 effect, fed 1.0, puts out its amp envelope."""

import json

import numpy as np
import pytest
from host import BEAT, EFFECT, FROZEN, SECOND, Instance, off, on, ones, ramp, state
from numpy.testing import assert_allclose, assert_array_equal

WORKED = json.loads((FROZEN / "worked-values.json").read_text())["cases"]
BLIP = {"points": [{"x": 0, "y": 0}, {"x": 0.001, "y": 1, "smoothing": 0}, {"x": 0.005, "y": 0}]}


def onsets(gain):
    return np.flatnonzero(np.diff(gain, prepend=0) > 0.5)


@pytest.mark.parametrize("case", WORKED, ids=lambda case: case["name"])
def test_worked_values(case):
    effect = Instance(EFFECT, state({"amp": case["amp"]}, **case["params"]))
    midi = [on(0), off(case["note_off"])] if case["note_off"] else [on(0)]
    frames, values = zip(*case["values"], strict=True)
    assert_allclose(effect.play(ones(SECOND), midi)[:, frames], [values] * 2, rtol=0, atol=1e-5)


@pytest.mark.parametrize(("end_speed", "warp"), [(1.0, lambda time: time), (2.0, np.expm1)])
def test_a_segment_follows_a_change_of_tempo(end_speed, warp):
    effect = Instance(EFFECT, state({"amp": ramp(4)}, time_unit="beats", accel_end=end_speed))
    before = effect.play(ones(BEAT), [on(0)])[0]
    effect.tempo = 80
    gain = np.hstack([before, effect.play(ones(BEAT))[0]])
    beats = np.interp(np.arange(1, SECOND + 1), [0, BEAT, SECOND], [0, 1, 1 + 80 / 120])
    assert_allclose(gain, warp(beats / 4), rtol=0, atol=1e-5)


@pytest.mark.parametrize("channels", [1, 2])
def test_a_newly_inserted_effect_passes_audio_untouched(channels):
    noise = np.random.default_rng(1).uniform(-1, 1, (channels, 2000)).astype(np.float32)
    effect = Instance(EFFECT, channels=channels)
    assert_array_equal(effect.play(noise), noise)
    assert effect.plugin.latency_samples == 0
    assert effect.plugin.check_buses_layout([channels, channels], [channels])


def test_notes_on_any_channel_trigger_at_their_sample():
    midi = [(3 + 1001 * channel, 0x90 + channel, 60, 100) for channel in range(16)]
    gain = Instance(EFFECT, state({"amp": BLIP})).play(ones(BEAT), midi)[0]
    assert_array_equal(onsets(gain), [frame for frame, *_ in midi])


def test_the_transport_triggers_on_the_beat():
    effect = Instance(EFFECT, state({"amp": BLIP}, trigger="transport"))
    effect.beats = 6.5
    gain = effect.play(ones(3 * BEAT))[0]
    assert_allclose(onsets(gain), np.array([0.5, 1.5, 2.5]) * BEAT, rtol=0, atol=1)


def test_the_sidechain_triggers():
    kick = 0 * ones(BEAT)
    kick[:, 1234:1300] = 0.5
    effect = Instance(EFFECT, state({"amp": BLIP}, trigger="sidechain"))
    assert_array_equal(onsets(effect.play(ones(BEAT), sidechain=kick)[0]), [1234])


def test_automation_acts_on_the_running_segment():
    effect = Instance(EFFECT, state({"amp": ramp(1)}))
    before = effect.play(ones(12_001), [on(0)])[0]
    effect.type_in("Amp attack", "2")
    gain = np.hstack([before, effect.play(ones(BEAT))[0]])
    time = np.arange(1, len(gain) + 1)
    assert_allclose(gain, np.minimum(time, (time + 12_001) / 2) / SECOND, rtol=0, atol=1e-5)


def test_bypass_fades_to_the_input():
    effect = Instance(EFFECT, state({"amp": BLIP}))
    before = effect.play(ones(1000))[0]
    effect.type_in("Bypass", "On")
    gain = np.hstack([before, effect.play(ones(BEAT))[0]])
    assert (gain[0], gain[-1]) == (0, 1)
    assert np.abs(np.diff(gain)).max() < 0.01


def test_a_lane_goes_out_as_a_controller_beside_midi_thru():
    effect = Instance(EFFECT, state({"amp": ramp(0.5)}, amp_cc=11, cc_channel=2, midi_thru=True))
    effect.play(ones(SECOND), [on(0)])
    effect.sent.remove(on(0))
    frames, statuses, controllers, values = np.array(effect.sent).T
    assert {*statuses, *controllers} == {0xB1, 11}
    assert len(values) > 90
    assert_allclose(values, 127 * np.minimum(frames / BEAT, 1), rtol=0, atol=1)
