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
PRESETS = {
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


def export(home, lookaheads):
    """Loads the effect's presets with these lookaheads in turn, and exports the last."""
    scanner = max(Path("/usr").glob("lib*/ardour*/ardour-vst3-scanner"))
    ardour = scanner.parent.name
    environment = {"HOME": home, "PATH": os.environ["PATH"], "LD_LIBRARY_PATH": scanner.parent}
    install(home, ardour)

    def run(*command):
        subprocess.run(command, env=environment, check=True, timeout=60)

    run(scanner, *home.glob(".vst3/*.vst3"))
    presets = [word for ms in lookaheads for word in (f"{ms} ms", str(ms * SECOND // 1000))]
    run(f"{ardour}-lua", HERE / "create.lua", home / "project", *presets)
    set_length(home / "project/project.ardour", seconds=4)
    run(f"{ardour}-export", "-b", "16", "-o", home / "export.wav", home / "project", "project")
    with wave.open(str(home / "export.wav")) as wav:
        samples = np.frombuffer(wav.readframes(wav.getnframes()), "<i2")
        return samples.reshape(-1, wav.getnchannels()).T / 2**15


@pytest.fixture(scope="module")
def without_lookahead(tmp_path_factory):
    return export(tmp_path_factory.mktemp("home"), [0])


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
    assert_allclose(export(tmp_path, lookaheads), without_lookahead, rtol=0, atol=0.005)
