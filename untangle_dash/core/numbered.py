"""Names that say no more than a number."""

import re
from collections.abc import Sequence

_NUMBERED = (
    r"(?i)(?:topic|component|comp|cluster|factor|class|label|column|nmf|lda|pop|population"
    r"|ancestry|[a-z])?[ _.#-]*(\[\d+\]|\d+)(?:\.0)?"
)


def number_in(name: str) -> str | None:
    """Return the number of a name that says no more, such as `topic_3` or `[3]`."""
    found = re.fullmatch(_NUMBERED, name)
    return found[1] if found else None


def are_counted(names: Sequence[str]) -> bool:
    """Say whether the names are one word and a count with few gaps, such as `theta.1` and on."""
    found = [match for name in names if (match := re.fullmatch(r"(\D*)(\d{1,6})(\D*)", name))]
    if len(found) < len(names) or len({(match[1], match[3]) for match in found}) != 1:
        return False
    return max(int(match[2]) for match in found) <= 1.25 * len(names) + 1
