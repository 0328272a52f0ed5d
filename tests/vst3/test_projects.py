"""What a project stores, and that it sounds the same in both formats."""

import json
import os
import subprocess

import minihost
import numpy as np
import pytest
from host import BEAT, BUNDLES, EFFECT, FROZEN, INSTRUMENT, SECOND, Instance, off, on, ones, state
from numpy.testing import assert_allclose, assert_array_equal

THREE_LANES = state(
    (FROZEN / "three-lanes.json").read_text(),
    time_unit="beats",
    accel_end=3.0,
    filter_resonance=0.5,
    pitch_mode="shift",
    velocity=1.0,
)
PHRASE = [on(11, 48), (5003, 0x92, 64, 70), off(21_000, 48), (30_001, 0x82, 64, 0)]
TONES = np.sin(np.arange(SECOND) / [[20], [27]]).astype(np.float32)
PROJECTS = [
    (INSTRUMENT, THREE_LANES),
    (EFFECT, THREE_LANES),
    (INSTRUMENT, json.loads((FROZEN / "format-1-instrument.json").read_text())),
    (EFFECT, json.loads((FROZEN / "format-1-effect.json").read_text())),
]


@pytest.mark.parametrize(("name", "stored"), PROJECTS)
def test_clap_and_vst3_agree(name, stored):
    take = {"state": stored, "tempo": 120, "midi": PHRASE, "input": TONES.tolist()}
    command = [os.environ["STICKPOINT_RENDER_CLAP"], BUNDLES / f"{name}.clap"]
    clap = np.array(json.loads(subprocess.check_output(command, input=json.dumps(take).encode())))
    assert np.abs(clap).max() > 0.05
    assert_allclose(Instance(name, stored).play(TONES, PHRASE), clap, rtol=0, atol=1e-6)


@pytest.mark.parametrize("name", [INSTRUMENT, EFFECT])
def test_a_saved_project_reopens_and_renders_bit_identically(name):
    first = Instance(name, THREE_LANES)
    first.type_in("Gain", "-3 dB")
    first.play(ones(BEAT))
    saved = first.save()
    assert saved["fields"]["envelopes"] == THREE_LANES["fields"]["envelopes"]
    assert saved["params"]["gain"]["f32"] == pytest.approx(-3, abs=1e-4)

    second, third = Instance(name, saved), Instance(name, saved)
    assert second.save() == saved
    gain = second.plugin.find_param("Gain")
    assert second.plugin.param_to_text(gain, second.plugin.get_param(gain)) == "-3 dB"
    assert_array_equal(second.play(TONES, PHRASE), third.play(TONES, PHRASE))


@pytest.mark.parametrize("text", ['{"format": 99, "amp": "new"}', '{"format": 1, "am'])
def test_unreadable_envelopes_play_the_default_and_are_saved_unchanged(text):
    effect = Instance(EFFECT, state(text, declick=1.0))
    assert_array_equal(effect.play(TONES, PHRASE), Instance(EFFECT).play(TONES, PHRASE))
    assert effect.save()["fields"]["envelopes"] == text


@pytest.mark.parametrize("name", [INSTRUMENT, EFFECT])
def test_random_midi_automation_and_loads_never_allocate_in_a_debug_build(name):
    random = np.random.default_rng(7)
    instance = Instance(name)
    count = len(instance.save()["params"])
    for turn in range(200):
        if turn % 25 == 0:
            instance.restore(PROJECTS[turn // 25 % len(PROJECTS)][1])
        instance.plugin.set_param(random.integers(count), random.random())
        instance.tempo, instance.beats = random.uniform(20, 300), random.uniform(0, 64)
        midi = random.integers([0, 0x80, 0, 0], [300, 0xF0, 128, 128], (8, 4)).tolist()
        assert np.isfinite(instance.play(TONES[:, :300], sorted(midi))).all()


@pytest.mark.parametrize(("name", "id"), [(INSTRUMENT, "D790B4BE"), (EFFECT, "CF7FFBB4")])
def test_plugin_ids_are_as_released(name, id):
    """JUCE shows a hash of the class id."""
    found = minihost.probe(str(BUNDLES / f"{name}.vst3"))
    assert (found["name"], found["unique_id"]) == (name, id)
