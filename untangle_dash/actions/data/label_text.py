"""Labels and groups as the text that the user edits."""

from collections.abc import Mapping, Sequence

from untangle_dash.core.errors import InputError
from untangle_dash.readers.columns import names


def labels_text(labels: str | Sequence[str] | None) -> str:
    return labels if isinstance(labels, str) else ", ".join(labels or ())


def groups_text(groups: Mapping[str, Sequence[str]]) -> str:
    return "\n".join(f"{group} = {labels_text(members)}" for group, members in groups.items())


def groups_in(text: str, labels: Sequence[str]) -> dict[str, list[str]]:
    """Return the groups of lines such as `age = young, old`. Ranges run over `labels`."""
    groups: dict[str, list[str]] = {}
    for line in filter(str.strip, text.splitlines()):
        group, _, members = (part.strip() for part in line.partition("="))
        if not group or not members:
            raise InputError(
                f"Write one group to a line, as NAME = LABEL, LABEL; got '{line.strip():.60}'."
            )
        for entry in names.listed(members, labels):
            is_range = ".." in entry and labels
            found = [labels[at] for at in names.select([entry], labels)] if is_range else [entry]
            groups.setdefault(group, []).extend(found)
    return groups
