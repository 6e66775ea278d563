"""A result in titled sections: as text for a terminal, and as HTML for a notebook's cell."""

import html
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_LINES_UNFOLDED = 24


@dataclass(frozen=True)
class Table:
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    names: int = 1
    """So many columns are set to the left, and the numbers after them to the right."""

    def __len__(self) -> int:
        return len(self.rows)

    def lines(self) -> list[str]:
        widths = [max(map(len, column)) for column in zip(self.heads, *self.rows, strict=True)]
        return [
            "  ".join(
                cell.ljust(width) if at < self.names else cell.rjust(width)
                for at, (cell, width) in enumerate(zip(row, widths, strict=True))
            )
            for row in (self.heads, *self.rows)
        ]

    def markup(self) -> str:
        def row_of(tag: str, cells: Sequence[str]) -> str:
            sides = ("left" if at < self.names else "right" for at in range(len(cells)))
            written = (
                f'<{tag} style="text-align: {side}">{_shown(cell)}</{tag}>'
                for side, cell in zip(sides, cells, strict=True)
            )
            return f"<tr>{''.join(written)}</tr>"

        body = "".join(row_of("td", row) for row in self.rows)
        head = row_of("th", self.heads)
        return f'<table style="margin-left: 0"><thead>{head}</thead><tbody>{body}</tbody></table>'


Section = tuple[str, Sequence[str] | Table]
"""A title, and sentences or a table. One with neither is left out."""


class Readable(ABC):
    @abstractmethod
    def _sections(self) -> Iterable[Section]:
        """Return the sections, those that matter most first."""

    def __repr__(self) -> str:
        return "\n\n".join(
            "\n  ".join([title, *(content.lines() if isinstance(content, Table) else content)])
            for title, content in self._sections()
            if len(content)
        )

    def _repr_html_(self) -> str:
        return html_of(self._sections())


def html_of(sections: Iterable[Section]) -> str:
    """Sections that would make the cell long come folded."""
    parts, lines = [], 0
    for title, content in (section for section in sections if len(section[1])):
        lines += len(content)
        if isinstance(content, Table):
            body = content.markup()
        else:
            body = "".join(f'<p style="margin: 2px 1em">{_shown(line)}</p>' for line in content)
        state = " open" * (lines <= _LINES_UNFOLDED)
        parts.append(f"<details{state}><summary><b>{_shown(title)}</b></summary>{body}</details>")
    return "".join(parts)


def _shown(text: str) -> str:
    """MathJax finds no formula whose signs stand in elements of their own."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))
