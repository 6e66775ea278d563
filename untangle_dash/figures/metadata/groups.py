"""By a category: each item as a stacked bar within its group, above a heatmap of the means."""

from dataclasses import dataclass, field

import numpy as np

from untangle_dash.analysis.cards import holding
from untangle_dash.analysis.facets.mixtures import Mixtures
from untangle_dash.core.arrays import Floats, Ints, Mask
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import percent, rough
from untangle_dash.core.selection import Both
from untangle_dash.figures.chart import Chart, Spot, rectangles
from untangle_dash.figures.drawing import Bounds, Drawing, Tip, Trace, filled, steps
from untangle_dash.figures.export.keys import cut
from untangle_dash.figures.legend import Legend
from untangle_dash.figures.marks import Text
from untangle_dash.figures.metadata.chart import HEIGHT, WIDTH, label_colours
from untangle_dash.figures.names import text_width
from untangle_dash.figures.theme import Theme, colours_at

# In units.
_NARROWEST, _GAP, _BAR = 15, 2, 1.5
_TALLEST_ROW, _MOST_FOR_ROWS, _STRIP = 22, 290, 12
_LONGEST_NAME = 150
_SLANT = 50
_SHADES = 32
_TOLD = 5


def draw_groups(mixtures: Mixtures, labels: Ints, page: int, selected: Mask, theme: Theme) -> Chart:
    groups = mixtures.groups(page)
    widths = _widths(mixtures.sizes[groups])
    lefts = np.cumsum(widths) - widths
    spans = list(zip(groups, lefts.tolist(), (lefts + widths - _GAP).tolist(), strict=True))
    sketch = _Sketch(mixtures, labels, selected, theme)
    sketch.heatmap(spans)
    for span in spans:
        sketch.bars(*span)
    below = sketch.group_names(spans)
    left = max(sketch.label_names(), below[0])
    notes, bounds = sketch.notes(page), (0, WIDTH, 0, HEIGHT)
    drawing = Drawing(sketch.traces(), bounds, theme, sketch.legends, notes, texts=sketch.texts)
    return Chart(drawing, sketch.spots, (round(left), 24, round(below[1]), 8))


def _widths(sizes: Ints) -> Floats:
    """Each group has room for its name, and shares the rest by its size."""
    least = min(WIDTH / len(sizes) / 3, 60) if len(sizes) * 3 * _NARROWEST < WIDTH else _NARROWEST
    return least + (WIDTH - least * len(sizes)) * sizes / sizes.sum()


@dataclass
class _Sketch:
    mixtures: Mixtures
    labels: Ints
    selected: Mask
    theme: Theme
    shapes: dict[tuple[str, str], list[Floats]] = field(default_factory=dict)
    """By layer and colour."""
    texts: list[Text] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)
    legends: list[Legend] = field(default_factory=list)
    is_binned: bool = False

    def __post_init__(self) -> None:
        self.data, self.facet = self.mixtures.survey.data, self.mixtures.facet
        self.colours = label_colours(len(self.labels), self.theme)
        self.row = min(_TALLEST_ROW, _MOST_FOR_ROWS / len(self.labels))
        self.ceiling = self.row * len(self.labels)

    def heatmap(self, spans: list[tuple[int, float, float]]) -> None:
        means = self.mixtures.means[[group for group, _, _ in spans]][:, self.labels]
        top, boxes = float(means.max()) or 1, []
        for (group, left, right), own in zip(spans, means, strict=True):
            clause, title = self.facet.clause(group, group), self._title(group)
            self.spots.append(Spot((left, right, -HEIGHT, 0), Tip(title), clause, group))
            for place, (label, mean) in enumerate(zip(self.labels, own, strict=True)):
                box = (left, right, self._middle(place + 0.47), self._middle(place - 0.47))
                margin = self.mixtures.margins[group, label]
                rows = [(self.data.display[label], f"mean {rough(mean)} ± {rough(margin)}")]
                rows.append(("Click", "to select the group's items that are rich in it"))
                both = Both(group=clause, having=holding(self.data.labels[label]))
                self.spots.append(Spot(box, Tip(title, rows), both, group))
                boxes.append(box)
                if mean >= top / 20:
                    text = rough(mean)
                    fits = (text_width(text) + 6) / (right - left)
                    at = (left + right) / 2, self._middle(place)
                    self.texts.append(Text(*at, (text,), from_scale=fits))
        ramp = (self.theme.face, *self.theme.density[1:])
        for shade, members in steps(means.ravel() / top, _SHADES):
            self._add("Heatmap", colours_at(ramp, np.array([shade]))[0], np.array(boxes)[members])
        what = "share" if self.data.are_shares else "value"
        self.legends.append(Legend(f"Mean {what} in the group", ramp, ("0", rough(top))))

    def bars(self, group: int, left: float, right: float) -> None:
        rows, shares = self.mixtures.stacked(group, self.labels)
        count = min(len(rows), max(int((right - left) / _BAR), 1))
        self.is_binned |= count < len(rows)
        starts = np.arange(count + 1) * len(rows) // count
        sizes, xs = np.diff(starts), left + (right - left) * starts / len(rows)
        means = np.add.reduceat(shares, starts[:-1]) / sizes[:, None]
        base = self.ceiling + _STRIP
        levels = base + (HEIGHT - base) * np.c_[np.zeros(count), means.cumsum(axis=1)].clip(0, 1)
        self._add("Other labels", self.theme.line, [(left, right, base, HEIGHT)])
        x = np.repeat(xs, 2)[1:-1]
        for colour, low, high in zip(self.colours, levels.T, levels.T[1:], strict=False):
            outline = np.c_[np.r_[x, x[::-1]], np.r_[high.repeat(2), low.repeat(2)[::-1]]]
            self.shapes.setdefault(("Items", colour), []).append(outline)
        chosen = np.add.reduceat(self.selected[rows].astype(int), starts[:-1]) / sizes
        tall = np.maximum(chosen * (_STRIP - 4), 2)
        boxes = np.c_[xs[:-1], xs[1:], base - 2 - tall, np.full(count, base - 2)][chosen > 0]
        self._add("Selected", self.theme.accent, boxes)
        clause, is_sample = self.facet.clause(group, group), bool(self.mixtures.survey.note)
        for at, own in enumerate(np.split(rows, starts[1:-1])):
            who = self.data.ids[own[0]] if len(own) == 1 else f"The mean of {len(own):,} items"
            told = [(self.facet.name, self.facet.words(group, group))] + [
                (self.data.display[self.labels[place]], percent(means[at, place]))
                for place in np.argsort(-means[at], kind="stable")[:_TOLD]
                if means[at, place] >= 0.005
            ]
            box = (xs[at], xs[at + 1], self.ceiling, HEIGHT)
            self.spots.append(Spot(box, Tip(who, told), clause, group, None if is_sample else own))

    def group_names(self, spans: list[tuple[int, float, float]]) -> tuple[float, float]:
        """Return the pixels that they need on the left and below."""
        names = [cut(self.facet.words(group, group), _LONGEST_NAME) for group, _, _ in spans]
        widths = np.array([*map(text_width, names)])
        lefts, rights = np.array([span[1:] for span in spans]).T
        middles, is_level = (lefts + rights) / 2, bool((widths < 0.6 * (rights - lefts)).all())
        for place, (name, x) in enumerate(zip(names, middles.tolist(), strict=True)):
            if is_level:
                self.texts.append(Text(x, 0, (name,), dy=10))
                continue
            # In a narrow window every second name gives way.
            nearest = np.diff(middles[max(place - 1, 0) : place + 2]).min(initial=WIDTH)
            crowded = 13 / float(nearest) * (place % 2)
            self.texts.append(Text(x, 0, (name,), -6, 2, "end", -_SLANT, from_scale=crowded))
        if is_level:
            return 0, 24
        across, down = np.cos(np.radians(_SLANT)), np.sin(np.radians(_SLANT))
        return float((widths * across - middles / 2).max()) + 12, float(widths.max() * down) + 18

    def label_names(self) -> float:
        """Return the pixels that they need on the left. They are also the bars' legend."""
        names = [cut(self.data.display[label], _LONGEST_NAME) for label in self.labels]
        for place, (name, colour) in enumerate(zip(names, self.colours, strict=True)):
            box = (-13, -4, self._middle(place + 0.35), self._middle(place - 0.35))
            self._add("Key", colour, [box])
            self.texts.append(Text(-13, self._middle(place), (name,), dx=-5, anchor="end"))
        middle = (self.ceiling + _STRIP + HEIGHT) / 2
        self.texts.append(Text(-4, middle, ("Each item's", "shares"), anchor="end", colour="muted"))
        return max(*map(text_width, names), 40) + 36

    def traces(self) -> list[Trace]:
        layers = ("Heatmap", "Key", "Other labels", "Items", "Selected")
        traces = []
        for layer, colour in sorted(self.shapes, key=lambda key: layers.index(key[0])):
            gap = np.full((1, 2), np.nan)
            points = np.concatenate([p for one in self.shapes[layer, colour] for p in (one, gap)])
            traces.append(filled(points[None, :-1], colour, layer))
        return traces

    def notes(self, page: int) -> list[str]:
        rest, mixtures = len(self.data.labels) - len(self.labels), self.mixtures
        if rest:
            others = f"the other {counted(rest, 'label')}"
            self.legends.append(Legend("", (self.theme.line,), (others,), is_ramp=False))
        if ("Selected", self.theme.accent) in self.shapes:
            self.legends.append(Legend("", (self.theme.accent,), ("selected",), is_ramp=False))
        missing, total = mixtures.sizes[-1], np.count_nonzero(mixtures.sizes)
        notes = [
            f"By {self.facet.name}. Larger groups are wider.",
            "A bar is the mean of like items where there are more than fit." * self.is_binned,
            "The bars divide each item's values by their sum." * (not self.data.are_shares),
            f"Page {page + 1} of {mixtures.pages}, by size, of {total:,} groups."
            * (mixtures.pages > 1),
            f"Missing: {counted(int(missing), 'item')}." * bool(missing),
            mixtures.survey.note,
        ]
        return [*filter(None, notes)]

    def _title(self, group: int) -> str:
        size = counted(int(self.mixtures.sizes[group]), "item")
        return f"{self.facet.name} is {self.facet.words(group, group)}: {size}"

    def _middle(self, place: float) -> float:
        return self.ceiling - (place + 0.5) * self.row

    def _add(self, layer: str, colour: str, boxes: Floats | list[Bounds]) -> None:
        if len(boxes):
            self.shapes.setdefault((layer, colour), []).extend(rectangles(boxes))
