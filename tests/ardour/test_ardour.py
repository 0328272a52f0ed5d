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
from host import BEAT, BUNDLES, EFFECT, INSTRUMENT, SECOND, build, pass_starts, ramp, state
from numpy.testing import assert_allclose

HERE = Path(__file__).parent
CLASS_IDS = {INSTRUMENT: b"StickpointSynth1", EFFECT: b"StickpointEffect"}
# The first beats of bars 17, 49 and 81.
DROPS = (64, 192, 320)


def roll(bar, lookahead=0.0):
    """A build whose notes last for a tenth of each pass."""
    return build(
        {**ramp(1), "stick": 1, "loop": 0, "loop_jumps": True},
        bar,
        note_out=True,
        note_key=96,
        note_length=0.1,
        lookahead=lookahead,
        # Ardour tells a plugin the time of its output, where the formats mean that of its input.
        trigger_offset=-lookahead,
    )


def saw(first, last):
    """A straight line on each beat."""
    points = [{"x": 0, "y": first}, {"x": 1, "y": last, "bend": 0}]
    return {"points": points, "stick": 1, "loop": 0, "loop_jumps": True, "restarts": True}


def song():
    """A pump and three builds with gaps: a gate, steps under a high-pass, and a stutter."""
    own = {"accel_end": 8, "accel_gap": 1}
    high_pass = {"accel_steps": True, "filter_type": "highpass", "filter0": 20, "filter1": 2000}
    slots = {
        "2": {"amp": saw(1, 0), "own": own},
        "3": {"amp": saw(1, 0), "filter": ramp(1) | {"steady": True}, "own": own | high_pass},
        "4": {"amp": saw(1, 1), "own": own | {"repeat": "forward"}},
    }
    cues = [{"slot": slot, "start": end - 16, "end": end} for slot, end in enumerate(DROPS, 2)]
    document = {"format": 4, "amp": saw(0.2, 1), "slots": slots, "cues": cues}
    return state(document, trigger="transport", trigger_once=True, time_unit="beats")


PRESETS = {
    (EFFECT, "song"): song(),
    **{(EFFECT, f"roll {ms}"): roll(2, float(ms)) for ms in (0, 10)},
    **{(EFFECT, f"roll from bar {bar}"): roll(bar) for bar in (4, 7)},
    (INSTRUMENT, "test"): state({"freq": ramp(0.01)}, wave="sine", freq1=12.0, midi_thru=True),
    **{(EFFECT, f"{ms} ms"): state({"amp": ramp(1)}, lookahead=float(ms)) for ms in (0, 10, 20)},
}


def install(home, ardour):
    """Gives a new user the plugins, their presets, and the scripts that play notes and a tone."""
    scripts = home / ".config" / ardour / "scripts"
    scripts.mkdir(parents=True)
    for script in ("notes.lua", "tone.lua"):
        shutil.copy(HERE / script, scripts)
    for name in CLASS_IDS:
        shutil.copytree(BUNDLES / f"{name}.vst3", home / ".vst3" / f"{name}.vst3")
    # Ardour ignores a scan that was made in the same second as the plugin.
    for library in home.glob(".vst3/**/*.so"):
        os.utime(library, (0, 0))
    for (name, label), stored in PRESETS.items():
        preset = home / ".vst3/presets/Stickpoint" / name / f"{label}.vstpreset"
        preset.parent.mkdir(parents=True, exist_ok=True)
        minihost.write_vstpreset(preset, CLASS_IDS[name].hex().upper(), json.dumps(stored).encode())


def set_song(project, seconds, meter):
    """Sets the meter, and the range that is exported, for which Ardour's Lua has no function."""
    tree = ElementTree.parse(project)
    tree.find("TempoMap/Meters/Meter").attrib |= {
        "divisions-per-bar": str(meter[0]),
        "note-value": str(meter[1]),
    }
    ticks = int(tree.find("TempoMap").get("superclocks-per-second"))
    start, end = (f"a{int(second * ticks)}" for second in seconds)
    marker = {"id": "999999", "name": "session", "start": start, "end": end}
    ElementTree.SubElement(tree.find("Locations"), "Location", marker, flags="IsSessionRange")
    tree.write(project)


def export(home, seconds, script, *arguments, meter=(4, 4)):
    """Exports the project that the script saves, between two times."""
    scanner = max(Path("/usr").glob("lib*/ardour*/ardour-vst3-scanner"))
    ardour = scanner.parent.name
    environment = {"HOME": home, "PATH": os.environ["PATH"], "LD_LIBRARY_PATH": scanner.parent}
    environment["LUA_PATH"] = HERE / "?.lua"
    install(home, ardour)

    def run(*command):
        subprocess.run(command, env=environment, check=True, timeout=120)

    run(scanner, *home.glob(".vst3/*.vst3"))
    run(f"{ardour}-lua", HERE / script, home / "project", *arguments)
    set_song(home / "project/project.ardour", seconds, meter)
    run(f"{ardour}-export", "-b", "16", "-o", home / "export.wav", home / "project", "project")
    with wave.open(str(home / "export.wav")) as wav:
        samples = np.frombuffer(wav.readframes(wav.getnframes()), "<i2")
        return samples.reshape(-1, wav.getnchannels()).T / 2**15


def export_after_presets(home, lookaheads):
    """Loads the effect's presets with these lookaheads in turn, and exports the last."""
    presets = [word for ms in lookaheads for word in (f"{ms} ms", str(ms * SECOND // 1000))]
    return export(home, (0, 4), "create.lua", *presets)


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


def assert_roll(left, start, length):
    """The build starts so many beats into the export, and lasts `length` beats."""
    sounding = np.flatnonzero(left)
    hits = sounding[np.diff(sounding, prepend=-SECOND) > SECOND // 1000]
    late = hits - BEAT * (start + pass_starts(length))
    # This synthesizer takes a note in the first 64 samples of a block at the block's start.
    assert -64 < late.min() <= late.max() < 3, late
    assert np.median(late) > 0, late


@pytest.mark.parametrize("ms", [0, 10])
def test_another_instrument_plays_the_roll_on_time(tmp_path, ms):
    left, _ = export(tmp_path, (0, 7), "roll.lua", f"roll {ms}", str(ms * SECOND // 1000))
    assert_roll(left, 4, 8)


# At beat 26.5, Ardour 7.3 gives a wrong bar start that could be right. Later ones do at 8.5.
@pytest.mark.parametrize(
    ("meter", "first", "bar"), [((5, 4), 0, 7), ((5, 4), 26.5, 7), ((7, 8), 8.5, 4)], ids=str
)
def test_a_build_lands_on_its_bar_in_an_odd_meter(tmp_path, meter, first, bar):
    length = 4 * meter[0] / meter[1]
    seconds = (first / 2, (bar + 2) * length / 2)
    left, _ = export(tmp_path, seconds, "roll.lua", f"roll from bar {bar}", "0", meter=meter)
    assert_roll(left, (bar - 1) * length - first, 2 * length)


def tone_in(left):
    """What tone.lua plays at any frames. Ardour's pre-roll shifts it, so bar 2 gives its phase."""
    step, bar = 2 * np.pi * 233.3 / SECOND, np.arange(4 * BEAT, 8 * BEAT)
    phase = np.angle(np.sum(left[bar] * np.hanning(len(bar)) * np.exp(-1j * step * bar)))
    return lambda frames: 0.5 * np.cos(step * frames + phase)


def test_a_whole_song_plays_in_one_instance(tmp_path):
    left, _ = export(tmp_path, (0, 164), "song.lua")
    tone, frames = tone_in(left), np.arange(len(left))
    # A sample holds the envelope's value at its end.
    beats = (frames + 1) / BEAT
    expected = tone(frames) * (0.2 + 0.8 * (beats % 1))
    # A jump may come two samples early or late, and the tone starts again after the pre-roll.
    is_sure = (np.abs(beats - np.round(beats)) > 3 / BEAT) & (beats > 1)

    gate, steps, stutter = (slice((drop - 16) * BEAT, (drop - 1) * BEAT) for drop in DROPS)
    since = np.arange(1, 15 * BEAT + 1) / BEAT
    # From speed 1 to 8, fifteen beats hold fifty passes.
    passes = 50 * (8 ** (since / 15) - 1) / 7
    doubling = np.interp(since, [0, 4, 8, 12, 15], [0, 4, 12, 28, 52])
    for part, count in ((gate, passes), (steps, doubling), (stutter, passes)):
        is_sure[part] = np.abs(count - np.round(count)) > 24 / BEAT
    expected[gate] = tone(frames[gate]) * (1 - passes % 1)

    # Each pass of the stutter begins with the cue's first sample.
    starts = 15 * BEAT * np.log(1 + 7 * np.floor(passes) / 50) / np.log(8)
    expected[stutter] = tone(frames[stutter] - starts)

    # The tone passes a two-pole high-pass without resonance, whose cutoff rises in octaves.
    ratio = 1j * 233.3 / (20 * 100 ** (since / 15))
    response = ratio**2 / (ratio**2 + np.sqrt(2) * ratio + 1)
    shifted = frames[steps] + np.angle(response) / (2 * np.pi * 233.3) * SECOND
    expected[steps] = np.abs(response) * tone(shifted) * (1 - doubling % 1)
    # Next to its open end, the filter fades in from the input.
    is_sure[steps.start : steps.start + BEAT // 2] = False

    for drop in DROPS:
        expected[(drop - 1) * BEAT : drop * BEAT] = 0
        assert not left[(drop - 1) * BEAT + 2 : drop * BEAT - 2].any()
    # A pass starts on a whole sample, up to two from its time. Each puts the tone off by 0.015.
    tolerance = np.full(len(left), 0.001)
    tolerance[steps], tolerance[stutter] = 0.005, 0.031
    wrong = np.flatnonzero(is_sure & (np.abs(left - expected) > tolerance))
    assert not wrong.size, (wrong.size, wrong / BEAT, left[wrong], expected[wrong])
