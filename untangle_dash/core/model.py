"""The base of all state that comes from a browser or from disk."""

import hashlib
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from untangle_dash.core.errors import InputError

Name = Annotated[str, Field(max_length=2000)]
Share = Annotated[float, Field(ge=0, le=1)]
Coordinate = Annotated[float, Field(ge=-1e7, le=1e7)]
Row = Annotated[int, Field(ge=0, lt=2**31)]
SlotNumber = Annotated[int, Field(ge=-(10**6), le=10**6)]
Placed = tuple[Name, SlotNumber, SlotNumber]
"""A label and its slot, q and r."""


class Model(BaseModel):
    """Immutable, serialisable and checked. Every field is bounded, and so is the work it asks."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def checked(cls, /, **fields: Any) -> Self:
        """Return the model with these fields, or raise InputError about the first wrong one."""
        try:
            return cls.model_validate(fields)
        except ValidationError as error:
            fault = error.errors()[0]
            if isinstance(own := fault.get("ctx", {}).get("error"), InputError):
                raise own from None
            place = ".".join(map(str, fault["loc"])) or cls.__name__
            raise InputError(f"{place}: {fault['msg']}; got {fault['input']!r:.60}.") from error

    def but(self, /, **changes: Any) -> Self:
        """Return a checked copy with some fields changed."""
        return self.checked(**dict(self) | changes)

    def digest(self) -> str:
        """Return a short text that differs between models that differ."""
        return digest_of(self.model_dump_json())


def digest_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
