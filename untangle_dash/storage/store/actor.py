"""Who writes to the store: what they may change, and the log of what they did."""

import json
import logging
from dataclasses import dataclass

from untangle_dash.core.errors import InputError

audit = logging.getLogger("untangle_dash.audit")


class NotAllowedError(InputError):
    """This belongs to somebody else."""


@dataclass(frozen=True)
class Actor:
    name: str | None = None
    """As a proxy gave it. Those who share a token have none."""
    address: str = ""
    is_limited: bool = False
    """Whether there are administrators, and this is none of them."""

    def may_change(self, owner: str | None) -> bool:
        return not self.is_limited or owner in (None, self.name)

    def check(self, owner: str | None, title: str) -> None:
        if not self.may_change(owner):
            raise NotAllowedError(
                f"'{title}' belongs to {owner}. Only they or an administrator may change, delete "
                "or restore it. Nothing was changed."
            )

    def log(self, deed: str, **what: str) -> None:
        """Write one line. As JSON strings, users' texts can neither end it nor colour it."""
        fields = {"user": self.name or "", "from": self.address} | what
        said = (f"{name}={json.dumps(text[:200])}" for name, text in fields.items() if text)
        audit.info("%s", " ".join([deed, *said]))


ANYONE = Actor()
