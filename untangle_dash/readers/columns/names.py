"""What a column's name suggests. Names are weak evidence: a constant row sum overrules them."""

import re
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from untangle_dash.core.errors import InputError, listing

_KEY = r"id|ids|idx|index|key|uuid|iid|fid|barcode|rownames?|row names?|unnamed \d+"
_ITEM = (
    r"item|doc|document|sample|name|title|file|filename|image|cell|individual|ind|indiv|subject"
    r"|patient|user|mixture|row|record|observation|respondent|participant"
)
_NUMBER = r"no|nr|num|number|code|name"
_STATISTIC = (
    r"(?:.* )?(?:p ?val(?:ue)?s?|q ?val(?:ue)?|p ?adj|fdr|rmse|mse|mae|r2|r squared|correlation"
    r"|entropy|perplexity|likelihood|loglik|logloss|max|maximum|argmax|mean|median|std|stdev"
    r"|sum|totals?|confidence|uncertainty|margin|latitude|longitude|timestamp)"
    r"|(?:max|maximum|total|sum|mean|avg|dominant|top|best|num|number of|n) .*"
    r"|absolute score.*|(?:umap|tsne|t sne) ?\d|.* perc contrib"
    r"|(?:immune|stromal?|microenvironment) score"
    r"|(?:predicted|pred|true|actual|y) (?:label|class|cluster|topic|true|pred|test)"
)
_ATTRIBUTE = (
    r"year|decade|yr|month|day|date|time|age|sex|gender|n|count|size|length|len|weight|fold|split|batch"
    r"|turnout|electorate"
    r"|rank|lat|lon|lng|label|class|cluster|topic|target|truth|prediction|pred|predicted|actual"
    r"|group|pop|population|min|sd|loss|correct|prob|probability|score|zip|fips|notes?|comments?"
    r"|.* (?:year|length)|(?:word|token|doc) count"
)
_VALUE = (
    r"p|pr|probs?|proba|probability|probabilities|scores?|pred|prediction|topic|cluster|class"
    r"|label|share|pct|percent|prop|proportion|fraction|frac|votes?|genre|tag|membership|logits?"
)
LABEL = (
    r"(?:.* )?(?:topic|label|class|category|cluster|variable|genre|tag|type|celltype|taxon|otu"
    r"|species|genus|phylum|component|signature|party|candidate|venue|k)(?: id| name| no)?"
)
"""The name of a column whose cells are labels."""
FACET = (
    r"(?:.* )?(?:year|yr|month|quarter|week|date|period|time|timepoint|wave|round|election|model"
    r"|method|run|seed|fold|epoch|replicate|rep|version)(?: id| name| no)?"
)
"""The name of a column that tells when or how an item was measured."""
RANK = r"(?:.* )?(?:rank|ranks|ranked|ranking|position)(?: .*)?"


def name_of(label: object) -> str:
    """Return a label of any type as text; the levels of a MultiIndex as `group:label`."""
    if isinstance(label, tuple):
        return ":".join(filter(None, map(name_of, label)))
    return label.decode(errors="replace") if isinstance(label, bytes) else str(label).strip()


@lru_cache(1 << 12)
def words(name: str) -> str:
    """Return a name in lower case, with single spaces for punctuation and in camelCase."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))


def says(name: str, pattern: str) -> bool:
    return re.fullmatch(pattern, words(name)) is not None


def is_id(name: str, whole: bool = False) -> bool:
    """Return whether a name suggests ids. With `whole`, a cell such as `doc name` must not."""
    if whole:
        return says(name, rf"{_KEY}|{_ITEM}|(?:{_ITEM}|otu|feature) ?id")
    return name == "#" or says(
        name, rf"(?:.* )?(?:{_KEY})|(?:{_ITEM})(?: ?(?:{_NUMBER}|id))?|id .*|{_NUMBER}"
    )


def is_key(name: str) -> bool:
    """Return whether a name can mean nothing but ids."""
    return says(name, rf"(?:.* )?(?:{_KEY})|(?:{_ITEM}) ?id")


def is_statistic(name: str) -> bool:
    return says(name, _STATISTIC)


def is_attribute(name: str) -> bool:
    """Return whether a name suggests a fact about items, though a label may be called so too."""
    return says(name, _ATTRIBUTE)


def unit_of(name: str) -> str | None:
    """Return the unit of concentration that a name states; `%` for any kind of percentage."""
    if re.search(r"%|(?<![a-z])(?:pct|percent)(?![a-z])", name, re.IGNORECASE):
        return "%"
    found = re.search(r"(?<![a-z])(?:pp[mbt]|[mµμun]?g ?/ ?(?:kg|g|l))(?![a-z])", name.lower())
    return found and found[0]


def made_up(column: int) -> str:
    """Return the name of a column that has none."""
    return f"column {column + 1}"


def is_made_up(name: str) -> bool:
    return re.fullmatch(r"column \d+", name) is not None


def is_remainder(name: str) -> bool:
    return says(name, r"others?|unknown|rest|none|unassigned|unclassified|outliers?|1")


def stems(name: str) -> set[tuple[str, bool]]:
    """Return what a name may share with a family, and whether that word means a label's value."""
    parts = re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
    if len(parts) < 2:
        return {("#", False)} if parts and parts[0].isdecimal() else set()
    if parts[0].isdecimal() and "_" in name:  # 0_space_nasa, as BERTopic names topics
        return {("#", False)}
    known = {(f"{parts[end]} {end}", True) for end in (0, -1) if re.fullmatch(_VALUE, parts[end])}
    if not known and (parts[1].isdecimal() or re.match(r"[^\W\d_]+[_.]", name)):
        return {(parts[0], False)}
    return known


def unique(names: Sequence[str]) -> list[str]:
    """Return the names with (2), (3) and so on after those that came before."""
    seen: Counter[str] = Counter()
    result = []
    for name in names:
        seen[name] += 1
        result.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return result


def listed(given: str | Sequence[Any], names: Sequence[str] = ()) -> list[str]:
    """Return the entries of a `labels` option. Commas within one of `names` separate nothing."""
    if not isinstance(given, str):
        return [name_of(entry) for entry in given]
    parts, entries = given.split(","), []
    known = {name for name in names if "," in name}
    while parts:
        spans = (
            n for n in range(min(len(parts), 9), 1, -1) if ",".join(parts[:n]).strip() in known
        )
        span = next(spans, 1)
        entries.append(",".join(parts[:span]).strip())
        del parts[:span]
    return [entry for entry in entries if entry]


def select(given: str | Sequence[Any], names: Sequence[str]) -> list[int]:
    """Return the positions that a `labels` option names, in its order, or raise InputError."""
    positions: dict[str, list[int]] = {}
    for position, name in enumerate(names):
        positions.setdefault(name, []).append(position)
    chosen = []
    for entry in listed(given, names):
        chosen += positions.get(entry) or _range(entry, names)
    return list(dict.fromkeys(chosen))


def _range(entry: str, names: Sequence[str]) -> list[int]:
    # R turns punctuation in names into dots, so each ".." is tried as the divider.
    ends = [
        (entry[: dots.start()].strip(), entry[dots.start() + 2 :].strip())
        for dots in re.finditer(r"(?=\.\.)", entry)
    ]
    for first, last in ends:
        if first in names and last in names:
            low, high = sorted((names.index(first), names.index(last)))
            return list(range(low, high + 1))
    missing = next(end for end in ends[0] if end not in names) if ends else entry
    raise no_column(missing, names, "--labels")


def find(name: str, names: Sequence[str], option: str) -> int:
    if name not in names:
        raise no_column(name, names, option)
    return names.index(name)


def no_column(name: str, names: Sequence[str], option: str) -> InputError:
    close = get_close_matches(name, names[:5000], 1)
    hint = f" Did you mean '{close[0]}'?" if close else ""
    return InputError(
        f"{option} names '{name}', but there is no such column.{hint} "
        f"The columns are {listing(names, 12)}."
    )
