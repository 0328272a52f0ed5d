"""Scripts find a parameter by its name or its index. Add lines to the lists; never change one."""

import pytest
from host import EFFECT, FROZEN, INSTRUMENT, Instance


@pytest.mark.parametrize(
    ("name", "file"), [(INSTRUMENT, "instrument-indexes.txt"), (EFFECT, "effect-indexes.txt")]
)
def test_released_parameters_keep_their_indexes_and_new_ones_follow(name, file):
    instance = Instance(name)
    # The framework's stand-ins for MIDI controllers come after ours.
    ours = range(len(instance.save()["params"]))
    now = [f"{index} {instance.plugin.get_param_info(index)['name']}" for index in ours]
    frozen = (FROZEN / file).read_text(encoding="utf-8").splitlines()
    assert now[: len(frozen)] == frozen, 'see "Adding a parameter" in docs/architecture.md'
    new = "\n".join(now[len(frozen) :])
    if new:
        pytest.fail(f"add to tests/frozen/{file}:\n{new}\n", pytrace=False)
