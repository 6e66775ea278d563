"""The names of the choices that users make. Light to import, so that `--help` is quick."""

from typing import Literal, get_args

Scale = Literal["auto", "none", "rows", "columns", "softmax"]
Measure = Literal["spearman", "pearson", "kendall"]
Combine = Literal["average", "total"]
Method = Literal["refined", "greedy", "single", "stochastic", "mds"]

SCALES: tuple[Scale, ...] = get_args(Scale)
MEASURES: tuple[Measure, ...] = get_args(Measure)
COMBINES: tuple[Combine, ...] = get_args(Combine)
METHODS: tuple[Method, ...] = get_args(Method)
