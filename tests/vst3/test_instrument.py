"""The VST3 instrument's pitch, and the controllers that VST3 delivers as parameters."""

import numpy as np
import pytest
from host import BEAT, INSTRUMENT, SECOND, Instance, off, on, ones, ramp, state


def crossings(sound):
    """The times in seconds at which the sound rises through 0."""
    before = np.flatnonzero((sound[:-1] < 0) & (sound[1:] >= 0))
    return (before + 1 + sound[before] / (sound[before] - sound[before + 1]).astype(float)) / SECOND


@pytest.mark.parametrize(
    ("params", "cycles_until"),
    [
        ({"freq0": 0.0, "freq1": 12.0}, lambda t: 440 * 2**t / np.log(2)),
        ({"freq_scale": "ratio", "ratio0": 0.5, "ratio1": 2.5}, lambda t: 440 * (t / 2 + t**2)),
    ],
    ids=["semitones", "ratio"],
)
@pytest.mark.parametrize("channels", [1, 2])
def test_pitch_follows_the_freq_lane(params, cycles_until, channels):
    instrument = Instance(INSTRUMENT, state({"freq": ramp(1)}, wave="sine", **params), channels)
    times = crossings(instrument.play(ones(SECOND, channels), [on(0)])[-1])
    assert len(times) > 600
    cents = 1200 * np.log2(np.diff(cycles_until(times[::4])) / 4)
    assert np.abs(cents).max() < 2


@pytest.mark.parametrize(("wheel", "hertz"), [((127, 127), 880), ((0, 64), 440), ((0, 0), 220)])
def test_the_wheel_bends_by_its_range(wheel, hertz):
    instrument = Instance(INSTRUMENT, state({}, wave="sine", bend_range=12))
    sound = instrument.play(ones(SECOND), [on(0), (100, 0xE0, *wheel)])[0]
    assert 1 / np.diff(crossings(sound[BEAT:])).mean() == pytest.approx(hertz, abs=0.01)


def test_the_pedal_holds_a_released_note():
    midi = [on(100), (1000, 0xB0, 64, 127), off(2000), (BEAT, 0xB0, 64, 0)]
    sound = Instance(INSTRUMENT, state({}, wave="sine")).play(ones(SECOND), midi)[0]
    assert not sound[:100].any()
    assert sound[BEAT - 200 : BEAT].max() == pytest.approx(0.25, abs=0.01)
    assert not sound[BEAT + 4800 :].any()


def test_all_notes_off_works_every_time():
    instrument = Instance(INSTRUMENT, state({}))
    for _ in range(2):
        sound = instrument.play(ones(BEAT), [on(0), (1000, 0xB0, 123, 0)])[0]
        assert sound[:1000].any()
        assert not sound[6000:].any()
