"""The names of the choices that users make. Light to import, so that `--help` is quick."""

from typing import Literal, get_args

Scale = Literal["auto", "none", "rows", "columns", "softmax", "sigmoid"]
Measure = Literal["auto", "spearman", "pearson", "kendall", "adjusted", "overlap"]
Combine = Literal["average", "total", "mixing"]
Repeats = Literal["auto"] | float
"""The most extra slots, as a share of the labels."""
Method = Literal["refined", "greedy", "single", "stochastic", "mds"]
Arrange = Literal["best", "spread", "free", "query"]
GbcMethod = Literal["joint", "plain", "d", "i", "f", "dif"]
StageOrder = Literal["dif", "dfi", "idf", "ifd", "fdi", "fid"]
Family = Literal["radviz", "star", "gravi", "magnet"]
Distance = Literal["euclidean", "correlation", "value"]

MOST_REPEATS = 3

SCALES: tuple[Scale, ...] = get_args(Scale)
MEASURES: tuple[Measure, ...] = get_args(Measure)
COMBINES: tuple[Combine, ...] = get_args(Combine)
METHODS: tuple[Method, ...] = get_args(Method)
ARRANGEMENTS: tuple[Arrange, ...] = get_args(Arrange)
GBC_METHODS: tuple[GbcMethod, ...] = get_args(GbcMethod)
STAGE_ORDERS: tuple[StageOrder, ...] = get_args(StageOrder)
FAMILIES: tuple[Family, ...] = get_args(Family)
DISTANCES: tuple[Distance, ...] = get_args(Distance)

Match = Literal["auto", "name", "values"]
MATCHES: tuple[Match, ...] = get_args(Match)
