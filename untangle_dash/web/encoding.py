"""Results as JSON. Arrays travel as base64, in the form that Plotly reads."""

import base64
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from untangle_dash.core.model import Model


def encoded(value: Any) -> Any:
    """Return `value` with its arrays, dataclasses and models as plain values. NaN is None."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, np.ndarray):
        return _packed(value) if value.dtype.kind in "biuf" else encoded(value.tolist())
    if isinstance(value, Mapping):
        return {key: encoded(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [encoded(each) for each in value]
    if isinstance(value, Model):
        return value.model_dump(mode="json")
    if is_dataclass(value):
        return {field.name: encoded(getattr(value, field.name)) for field in fields(value)}
    return value


def _packed(array: np.ndarray) -> dict[str, str]:
    small = array.dtype.kind in "bu" and array.dtype.itemsize == 1
    dtype = "f4" if array.dtype.kind == "f" else "u1" if small else "i4"
    content = np.ascontiguousarray(array, f"<{dtype}").tobytes()
    packed = {"dtype": dtype, "bdata": base64.b64encode(content).decode()}
    return packed | ({"shape": ",".join(map(str, array.shape))} if array.ndim > 1 else {})
