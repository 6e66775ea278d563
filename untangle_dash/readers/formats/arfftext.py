"""The syntax of ARFF: its attributes, and the cells of a dense or a sparse line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from untangle_dash.core.errors import InputError
from untangle_dash.readers.cells import is_number
from untangle_dash.readers.matrix import broken_line

Line = tuple[int, str]

_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_NAMED = re.compile(rf"@(\w+)\s*({_QUOTED}|[^\s{{]*)\s*(.*)")
_TOKEN = re.compile(rf"""{_QUOTED}|%.*|[{{}},]|[^\s{{}},%'"][^\s{{}},%]*|['"]""")
_SPECIAL = re.compile(r"""['"%{}]""")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_DIGITS = {"0": "0", "1": "1", "no": "0", "yes": "1", "false": "0", "true": "1"}


@dataclass(frozen=True)
class Attribute:
    name: str
    kind: str
    values: tuple[str, ...] = ()
    """Those of a nominal attribute."""

    @cached_property
    def is_flag(self) -> bool:
        return sorted(map(self.digit, self.values)) == ["0", "1"]

    @property
    def numeric(self) -> bool:
        if self.values:
            return self.is_flag or all(map(is_number, self.values))
        return self.kind in ("numeric", "real", "integer")

    @property
    def default(self) -> str:
        """What a sparse line means by leaving the attribute out."""
        return self.values[0] if self.values else "0" if self.numeric else ""

    @staticmethod
    def digit(cell: str) -> str:
        """Return yes and no as 1 and 0."""
        return _DIGITS.get(cell.lower(), cell)


def read_header(lines: Iterator[Line]) -> tuple[str, list[Attribute]]:
    """Return the relation's name and the attributes, and leave `lines` at the data."""
    relation, attributes, depth = "", list[Attribute](), 0
    for number, line in lines:
        if not (found := _NAMED.match(line)):
            raise broken_line(number, "@attribute or @data")
        keyword, name, rest = found[1].lower(), _unquoted(found[2]), found[3]
        if keyword == "data":
            return relation, attributes
        if keyword == "relation":
            relation = f"{name} {rest}"
        elif keyword == "end":
            depth -= 1
        elif keyword == "attribute":
            kind = re.split(r"[\s%\[(]", rest.lower())[0]
            if not kind:
                raise broken_line(number, "an attribute's name and its type")
            values = _fields(_tokens((number, rest))[1:-1]) if kind[0] == "{" else []
            if not depth:  # The attributes within a relational one share its cell.
                attributes.append(Attribute(name.strip(), kind, tuple(values)))
            depth += kind == "relational"
    raise InputError("The ARFF file has no @data line, so there are no items. Save it again.")


def cells_of(line: Line, width: int) -> tuple[list[str] | dict[int, str], str | None]:
    """Return all cells of a dense line or those that a sparse one lists, and its weight."""
    number, text = line
    sparse, weight = text.startswith("{"), None
    inner = text[1:].removesuffix("}") if sparse else text
    if not _SPECIAL.search(inner) and sparse == text.endswith("}"):
        cells = inner.replace(",", " ").split()
        if not sparse and len(cells) != width and "," in inner:
            cells = [cell.strip() for cell in inner.split(",")]
    else:
        tokens = _tokens(line)
        if len(tokens) > 3 and tokens[-3] == "{" and tokens[-1] == "}":
            tokens, weight = tokens[:-3], tokens[-2]
            tokens = tokens[:-1] if tokens[-1] == "," else tokens
        if sparse and tokens[-1] != "}":
            raise broken_line(number, "a closing brace")
        if sparse:
            cells = [_unquoted(token) for token in tokens[1:-1] if token != ","]
        else:
            cells = _fields(tokens)
    if sparse:
        return _listed(cells, number, width), weight
    if len(cells) != width:
        raise broken_line(number, f"{width:,} values, one for each attribute, not {len(cells):,}")
    return cells, weight


def _listed(cells: list[str], number: int, width: int) -> dict[int, str]:
    try:
        listed = dict(zip(map(int, cells[::2]), cells[1::2], strict=True))
        if 2 * len(listed) == len(cells) and (
            not listed or 0 <= min(listed) <= max(listed) < width
        ):
            return listed
    except ValueError:
        pass
    raise broken_line(number, f"pairs of an attribute's number, 0 to {width - 1:,}, and its value")


def _tokens(line: Line) -> list[str]:
    tokens = _TOKEN.findall(line[1])
    if "'" in tokens or '"' in tokens:
        raise broken_line(line[0], "a closing quote")
    return tokens[:-1] if tokens[-1].startswith("%") else tokens


def _fields(tokens: list[str]) -> list[str]:
    """Return the values between commas, or where there are none, between spaces."""
    if "," not in tokens:
        return list(map(_unquoted, tokens))
    fields = [""]
    for token in tokens:
        if token == ",":
            fields.append("")
        else:
            fields[-1] += f" {token}" if fields[-1] else _unquoted(token)
    return fields


def _unquoted(token: str) -> str:
    if not token.startswith(("'", '"')):
        return token
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), token[1:-1])
