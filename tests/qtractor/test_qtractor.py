"""Qtractor plays the CLAP plugins on JACK's dummy driver, and jack_rec records it."""

import base64
import json
import os
import subprocess
import time
import wave
import zlib
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pytest
from host import BUNDLES, EFFECT, INSTRUMENT, SECOND, build, pass_starts, state
from numpy.testing import assert_allclose

HERE = Path(__file__).parent
TEMPO = 240
BEAT = SECOND * 60 // TEMPO
PORT = "Qtractor:Master/out_1"
# Open for the first half of each pass.
GATE = {
    "points": [
        {"x": 0, "y": 1},
        {"x": 0.5, "y": 1, "smoothing": 0},
        {"x": 1, "y": 0, "smoothing": 0},
    ],
    "stick": 2,
    "loop": 0,
    "loop_jumps": True,
    "restarts": True,
}


def plugin(name, stored):
    # The framework's CLAP state begins with its length, and so does Qt's qCompress.
    text = json.dumps(stored).encode()
    clap = len(text).to_bytes(8, "little") + text
    packed = base64.b64encode(len(clap).to_bytes(4, "big") + zlib.compress(clap)).decode()
    return f"""<plugin type="CLAP">
        <filename>{BUNDLES / name}.clap</filename><index>0</index><activated>1</activated>
        <configs><config key="state">{packed}</config></configs>
    </plugin>"""


def write_session(home, beats_per_bar, beats, master="", chain=""):
    """The clip is a constant, which ends after so many beats and is followed by silence."""
    samples = np.repeat(np.array([2**14, 0], "<i2"), [beats * BEAT, 2 * SECOND])
    with wave.open(str(home / "clip.wav"), "wb") as wav:
        wav.setparams((1, 2, SECOND, 0, "NONE", ""))
        wav.writeframes(samples.tobytes())
    session = (
        (HERE / "session.qtr")
        .read_text()
        .format(
            home=home,
            tempo=TEMPO,
            beats_per_bar=beats_per_bar,
            frames=len(samples),
            master=master,
            chain=chain,
        )
    )
    (home / "session.qtr").write_text(session)


def record(home, first, last):
    """Plays the session in `home` between two beats, on a JACK server of its own."""
    environment = {
        "HOME": home,
        "XDG_RUNTIME_DIR": home,
        "PATH": os.environ["PATH"],
        "QT_QPA_PLATFORM": "offscreen",
        "JACK_DEFAULT_SERVER": "stickpoint-test",
        "JACK_NO_START_SERVER": "1",
        "JACK_NO_AUDIO_RESERVATION": "1",
    }

    def run(*command, typed=None):
        options = {"check": True, "timeout": 60, "text": True, "stdout": subprocess.PIPE}
        return subprocess.run(command, env=environment, input=typed, **options).stdout

    def wait_for_port(name):
        deadline = time.monotonic() + 60
        while name not in run("jack_lsp"):
            assert time.monotonic() < deadline, f"JACK has no port {name}"
            time.sleep(0.2)

    with ExitStack() as running:

        def start(*command, **more):
            process = running.enter_context(subprocess.Popen(command, env=environment | more))
            running.callback(stop, process)
            return process

        run("cc", "-shared", "-fPIC", "-o", home / "no_sequencer.so", HERE / "no_sequencer.c")
        # A synchronous server waits for a slow client, so that no block is lost.
        start("jackd", "--no-realtime", "--sync", "-t5000", "-ddummy", f"-r{SECOND}", "-p1024")
        run("jack_wait", "--wait")
        start("qtractor", home / "session.qtr", LD_PRELOAD=home / "no_sequencer.so")
        wait_for_port(PORT)
        # Nothing tells when Qtractor has loaded the rest, or has followed a seek.
        time.sleep(4)
        run("jack_transport", typed=f"locate {int(first * BEAT)}\nquit\n")
        time.sleep(1)
        seconds = int((last - first) * BEAT / SECOND) + 5
        recorder = start(
            "jack_rec", "-f", home / "take.wav", "-d", str(seconds), "-B", "1000000", PORT
        )
        wait_for_port("jackrec:")
        run("jack_transport", typed="play\nquit\n")
        assert recorder.wait(seconds + 60) == 0
    with wave.open(str(home / "take.wav")) as wav:
        return np.frombuffer(wav.readframes(wav.getnframes()), "<i2") / 2**15


def stop(process):
    process.terminate()
    try:
        process.wait(5)
    except subprocess.TimeoutExpired:
        process.kill()


@pytest.mark.parametrize(("beats_per_bar", "first"), [(4, 0), (5, 26.5)])
def test_a_build_for_bar_9_lands_there(tmp_path, beats_per_bar, first):
    start, end, last = (bars * beats_per_bar for bars in (6, 8, 9))
    write_session(tmp_path, beats_per_bar, last, master=plugin(EFFECT, build(GATE, bar=7)))
    is_open = record(tmp_path, first, last) > 0.1
    assert is_open.any(), "the recording is silent"

    # The end of the constant tells where in the recording the song is.
    song_start = np.flatnonzero(is_open)[-1] + 1 - last * BEAT
    opened = np.flatnonzero(is_open[1:] & ~is_open[:-1]) + 1 - song_start
    # The track is open already when the first pass begins. Qtractor may stutter as it starts.
    opened = opened[opened > (first + 2) * BEAT]
    expected = [*(start + pass_starts(end - start)[1:]), end]
    # Qtractor's position is rounded to a 960th of a beat.
    assert_allclose(opened / BEAT, expected, rtol=0, atol=1 / 960)


def test_another_instrument_plays_the_roll_at_its_velocity(tmp_path):
    roller = plugin(EFFECT, build(GATE, bar=3, note_out=True))
    blip = {"points": [{"x": 0, "y": 1}, {"x": 0.02, "y": 1}, {"x": 0.025, "y": 0, "bend": 0}]}
    drum = plugin(INSTRUMENT, state({"amp": blip}, velocity=1.0))
    write_session(tmp_path, 4, 0, chain=roller + drum)
    loud = np.flatnonzero(np.abs(record(tmp_path, 0, 20)) > 0.05)
    assert len(loud), "the roll is silent"

    # A hit lasts 25 ms, and the closest two are 62 ms apart.
    hits = loud[np.diff(loud, prepend=-SECOND) > 0.02 * SECOND]
    assert_allclose((hits - hits[0]) / BEAT, pass_starts(8), rtol=0, atol=0.02)
