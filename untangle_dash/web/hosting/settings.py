"""How a server is set up. Each field is read from a variable: `read_only` is UNTANGLE_READ_ONLY."""

import difflib
import os
import shlex
import sys
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import ByteSize, Field, ValidationError, field_validator

from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model
from untangle_dash.web.hosting.access import Access
from untangle_dash.web.hosting.prefix import checked_prefix

_FAMILY = "UNTANGLE_"


class Settings(Model):
    store: Path | None = None
    sources: tuple[str, ...] = ()
    media: Path | None = None
    prefix: str = "/"
    read_only: bool = False
    token: str | None = Field(None, repr=False)
    user_header: str | None = None
    trusted_proxies: tuple[str, ...] = ()
    redis_url: str | None = Field(None, repr=False, pattern=r"^rediss?://")
    admins: tuple[str, ...] = ()
    quota: Annotated[ByteSize, Field(gt=0)] | None = None

    @classmethod
    def from_environment(cls, **options: Any) -> Self:
        """Return the variables' settings. Those `options` that are not None come before them."""
        fields = {f"{_FAMILY}{name.upper()}": name for name in cls.model_fields}
        _check_spelling([name.removeprefix(_FAMILY) for name in fields])
        given = {name: text for variable, name in fields.items() if (text := os.getenv(variable))}
        given |= {name: value for name, value in options.items() if value is not None}
        try:
            settings = cls.model_validate(given)
        except ValidationError as error:
            # The value may be a secret, so it is not repeated.
            fault = error.errors()[0]
            raise InputError(f"{_FAMILY}{str(fault['loc'][0]).upper()}: {fault['msg']}.") from None
        _ = settings.access  # Checked now, before any slow reading.
        return settings

    @property
    def access(self) -> Access:
        return Access(self.token, self.user_header, self.trusted_proxies, self.admins)

    @field_validator("prefix")
    @classmethod
    def _plain_prefix(cls, prefix: str) -> str:
        return checked_prefix(prefix)

    @field_validator("sources", mode="before")
    @classmethod
    def _words(cls, sources: Any) -> Any:
        if not isinstance(sources, str):
            return sources
        words = shlex.shlex(sources, posix=True)
        # On Windows a backslash parts folders, and escapes nothing.
        words.escape = "" if sys.platform == "win32" else words.escape
        words.whitespace_split, words.commenters = True, ""
        return list(words)

    @field_validator("admins", mode="before")
    @classmethod
    def _names(cls, admins: Any) -> Any:
        return (
            [*filter(None, map(str.strip, admins.split(",")))]
            if isinstance(admins, str)
            else admins
        )

    @field_validator("trusted_proxies", mode="before")
    @classmethod
    def _addresses(cls, proxies: Any) -> Any:
        return proxies.replace(",", " ").split() if isinstance(proxies, str) else proxies


def _check_spelling(known: list[str]) -> None:
    """A misspelt UNTANGLE_READ_ONLY must not leave a server open to writes."""
    for variable in os.environ:
        name = variable.removeprefix(_FAMILY)
        if name != variable and name not in known:
            for meant in difflib.get_close_matches(name, known, n=1, cutoff=0.8):
                raise InputError(f"{variable} is not a setting. Did you mean {_FAMILY}{meant}?")
