"""A program written against a release keeps working: the surface may grow, and lose nothing.

Each JSON file here is what `surface.py` printed for that release. Never regenerate one.
"""

import json
from pathlib import Path

import pytest

from tests.release import surface

RELEASES = {
    path.stem: json.loads(path.read_text()) for path in Path(__file__).parent.glob("*.json")
}
CORRECTED = {
    # Plain Spearman led with findings that were not there.
    "insights --measure default: 'spearman' became 'auto'",
    # Figures of a fixed size were cut off in a notebook.
    *(
        f"{name}_figure {side} default: {pixels} became None"
        for name, width in (("map", 1300), ("radviz", 1100), ("gbc", 1100))
        for side, pixels in (("width", width), ("height", 800))
    ),
}


def breaks(then, now, place=""):
    """Yield what is lost or changed, and the new parameters that an old call would lack."""
    if isinstance(then, list):
        yield from (f"{place}: {each} is gone" for each in then if each not in now)
    elif isinstance(then, dict):
        for key, each in then.items():
            if key not in now:
                yield f"{place}: {key} is gone"
            else:
                yield from breaks(each, now[key], f"{place} {key}".strip())
        for key in now.keys() - then.keys():
            if isinstance(now[key], dict) and now[key].get("default") == surface.REQUIRED:
                yield f"{place}: {key} is new and required"
    elif then != now:
        yield f"{place}: {then} became {now}"


@pytest.mark.parametrize("section", surface.SECTIONS, ids=lambda section: section.__name__)
def test_nothing_released_is_lost(section):
    now = section()
    assert RELEASES
    for release in RELEASES.values():
        assert set(breaks(release[section.__name__], now)) <= CORRECTED


def test_a_break_would_be_seen():
    def parameter(place, default="0", choices=("a", "b")):
        return {"place": place, "default": default, "choices": list(choices)}

    then = {"f": {"x": parameter(0), "y": parameter(1)}}
    grown = {"f": {"x": parameter(0, choices="abc"), "y": parameter(1), "z": parameter(2)}, "g": {}}
    assert not list(breaks(then, grown))
    broken = {"f": {"y": parameter(0, "1", "a"), "z": parameter(1, surface.REQUIRED)}}
    assert list(breaks(then, broken)) == [
        "f: x is gone",
        "f y place: 1 became 0",
        "f y default: 0 became 1",
        "f y choices: b is gone",
        "f: z is new and required",
    ]
