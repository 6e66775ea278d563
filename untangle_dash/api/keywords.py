"""The readers speak of flags. In Python, the same options are keywords."""

import re

from untangle_dash.core.options import SCALES

_FLAG = re.compile(
    r"(?<![\w'=(-])--(?:scale (?P<scale>" + "|".join(SCALES) + r")|encoding (?P<encoding>utf-8)"
    r"|(?P<no>no-)?(?P<switch>transpose)|(?P<name>labels|label-info|id|value|scale|metadata|sheet"
    r"|encoding|truth|terms|media)(?: DIR)?)(?![\w'-])"
)


def in_keywords(message: str, with_flags: bool = False) -> str:
    """Return a message with `scale="rows"` for `--scale rows`, and so on."""

    def keyword(flag: re.Match[str]) -> str:
        if flag["switch"]:
            said = f"transpose={not flag['no']}"
        elif flag["name"]:
            said = flag["name"].replace("-", "_") + "="
        else:
            said = f'{flag.lastgroup}="{flag["scale"] or flag["encoding"]}"'
        return f"{said} ({flag[0]})" if with_flags else said

    return _FLAG.sub(keyword, message)
