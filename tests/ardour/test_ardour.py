"""Ardour builds a project with both VST3 plugins and saves it; a second Ardour exports it."""

import json
import os
import shutil
import subprocess
import wave
from pathlib import Path
from xml.etree import ElementTree

import minihost
import numpy as np
import pytest
from host import BUNDLES, EFFECT, INSTRUMENT, SECOND, ramp, state
from numpy.testing import assert_allclose

HERE = Path(__file__).parent
CLASS_IDS = {INSTRUMENT: b"StickpointSynth1", EFFECT: b"StickpointEffect"}


def roll(lookahead):
    """From quarters to sixteenths over bars 2 and 3. Its notes last for a tenth of each pass."""
    return state(
        {"amp": {**ramp(1), "stick": 1, "loop": 0, "loop_jumps": True}},
        trigger="transport",
        time_unit="beats",
        accel_scope="song",
        accel_bar=2,
        accel_end=4.0,
        accel_length=2.0,
        note_key=96,
        note_length=0.1,
        lookahead=lookahead,
        # Ardour tells a plugin the time of its output, where the formats mean that of its input.
        trigger_offset=-lookahead,
        **dict.fromkeys(["accel_in_bars", "accel_land", "accel_stops", "note_out"], True),
    )


PRESETS = {
    **{(EFFECT, f"roll {ms}"): roll(float(ms)) for ms in (0, 10)},
    (INSTRUMENT, "test"): state({"freq": ramp(0.01)}, wave="sine", freq1=12.0, midi_thru=True),
    **{(EFFECT, f"{ms} ms"): state({"amp": ramp(1)}, lookahead=float(ms)) for ms in (0, 10, 20)},
}


def install(home, ardour):
    """Gives a new user the plugins, their presets, and the script that plays notes."""
    scripts = home / ".config" / ardour / "scripts"
    scripts.mkdir(parents=True)
    shutil.copy(HERE / "notes.lua", scripts)
    for name in CLASS_IDS:
        shutil.copytree(BUNDLES / f"{name}.vst3", home / ".vst3" / f"{name}.vst3")
    # Ardour ignores a scan that was made in the same second as the plugin.
    for library in home.glob(".vst3/**/*.so"):
        os.utime(library, (0, 0))
    for (name, label), stored in PRESETS.items():
        preset = home / ".vst3/presets/Stickpoint" / name / f"{label}.vstpreset"
        preset.parent.mkdir(parents=True, exist_ok=True)
        minihost.write_vstpreset(preset, CLASS_IDS[name].hex().upper(), json.dumps(stored).encode())


def set_length(project, seconds):
    """Adds the range that is exported, for which Ardour's Lua has no function."""
    tree = ElementTree.parse(project)
    ticks = int(tree.find("TempoMap").get("superclocks-per-second"))
    marker = {"id": "999999", "name": "session", "start": "a0", "end": f"a{seconds * ticks}"}
    ElementTree.SubElement(tree.find("Locations"), "Location", marker, flags="IsSessionRange")
    tree.write(project)


def export(home, seconds, script, *arguments):
    """Exports the project that the script saves."""
    scanner = max(Path("/usr").glob("lib*/ardour*/ardour-vst3-scanner"))
    ardour = scanner.parent.name
    environment = {"HOME": home, "PATH": os.environ["PATH"], "LD_LIBRARY_PATH": scanner.parent}
    environment["LUA_PATH"] = HERE / "?.lua"
    install(home, ardour)

    def run(*command):
        subprocess.run(command, env=environment, check=True, timeout=60)

    run(scanner, *home.glob(".vst3/*.vst3"))
    run(f"{ardour}-lua", HERE / script, home / "project", *arguments)
    set_length(home / "project/project.ardour", seconds)
    run(f"{ardour}-export", "-b", "16", "-o", home / "export.wav", home / "project", "project")
    with wave.open(str(home / "export.wav")) as wav:
        samples = np.frombuffer(wav.readframes(wav.getnframes()), "<i2")
        return samples.reshape(-1, wav.getnchannels()).T / 2**15


def export_after_presets(home, lookaheads):
    """Loads the effect's presets with these lookaheads in turn, and exports the last."""
    presets = [word for ms in lookaheads for word in (f"{ms} ms", str(ms * SECOND // 1000))]
    return export(home, 4, "create.lua", *presets)


@pytest.fixture(scope="module")
def without_lookahead(tmp_path_factory):
    return export_after_presets(tmp_path_factory.mktemp("home"), [0])


def test_a_reopened_project_exports_its_envelopes_and_automation(without_lookahead):
    left, right = without_lookahead
    assert len(left) == 4 * SECOND
    assert_allclose(left, right, atol=1e-3)

    # The freq lane raises A4 to 880 Hz, of which 25 ms hold whole cycles.
    windows = left[: 7 * SECOND // 2].reshape(-1, SECOND // 40)
    time = (np.arange(len(windows)) + 0.5) / 40
    level = np.abs(np.fft.rfft(windows)[:, 880 // 40]) * 2 / windows.shape[1]
    envelope = np.clip(time - 0.5, 0, 1)
    automation = np.interp(time, [2, 2.5], [1, 0.5]) * np.interp(time, [2.75, 3.25], [1, 0.5])
    assert_allclose(level, 0.25 * envelope * automation, rtol=0, atol=0.005)
    assert not left[: SECOND // 2].any()
    assert not left[-SECOND // 3 :].any()


@pytest.mark.parametrize("lookaheads", [[10], [10, 0], [20, 0, 10]], ids=str)
def test_presets_that_change_the_latency_export_in_time(tmp_path, without_lookahead, lookaheads):
    # One sample early or late, the 880 Hz would be off by 0.03.
    exported = export_after_presets(tmp_path, lookaheads)
    assert_allclose(exported, without_lookahead, rtol=0, atol=0.005)


@pytest.mark.parametrize("ms", [0, 10])
def test_another_instrument_plays_the_roll_on_time(tmp_path, ms):
    left, _ = export(tmp_path, 7, "roll.lua", f"roll {ms}", str(ms * SECOND // 1000))
    sounding = np.flatnonzero(left)
    hits = sounding[np.diff(sounding, prepend=-SECOND) > SECOND // 1000]
    # The ramp holds 8 × 3 / ln 4 passes, which landing rounds to 17.
    late = hits - SECOND * (2 + 4 * np.log(1 + 3 * np.arange(17) / 17) / np.log(4))
    # This synthesizer takes a note in the first 64 samples of a block at the block's start.
    assert -64 < late.min() <= late.max() < 3, late
    assert np.median(late) > 0, late
