"""Carry each page's state over to other labels."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

from untangle_dash.actions.context import Context
from untangle_dash.analysis.facets.mixtures import MOST_LABELS
from untangle_dash.analysis.relabelled import relabelled
from untangle_dash.core.relabelling import Relabelling
from untangle_dash.state.compare import LETTERS, CompareState
from untangle_dash.state.gbc import GbcChoices
from untangle_dash.state.map import MOST_PICKED, MapState
from untangle_dash.state.plan import Plan
from untangle_dash.state.radviz import RadvizStep
from untangle_dash.state.view import View

OfRadviz = TypeVar("OfRadviz", bound=RadvizStep)
OfGbc = TypeVar("OfGbc", bound=GbcChoices)


def translated(context: Context, changes: Relabelling) -> View:
    """Return the view under `changes`, or raise InputError. Selections need nothing done."""
    view, labels = context.view.but(relabelling=changes), context.source.labels
    relabelled(context.source, changes)
    if changes.of_values == context.view.relabelling.of_values:
        return view
    old, new = context.view.relabelling.parts(labels), changes.parts(labels)
    owner = {label: key for key, members in new.items() for label in members}
    heirs = {key: [owner[m] for m in members if m in owner] for key, members in old.items()}
    change = _Change(heirs, [key for key in new if not any(key in each for each in heirs.values())])
    radviz, gbc = view.radviz, view.gbc
    return view.but(
        map=change.map(view.map),
        findings=view.findings.but(given=change.all(view.findings.given)[:2], followed=None),
        metadata=view.metadata.but(labels=change.all(view.metadata.labels)[:MOST_LABELS]),
        evaluate=view.evaluate.but(label=change.one(view.evaluate.label)),
        compare=change.compare(view.compare),
        radviz=change.radviz(radviz).but(
            history=radviz.history.changed(change.radviz, radviz.step)
        ),
        gbc=change.gbc(gbc).but(history=gbc.history.changed(change.gbc, gbc.step)),
    )


@dataclass(frozen=True)
class _Change:
    heirs: dict[str, list[str]]
    """The new labels that each old one has become."""
    returned: list[str]
    """The new labels that were excluded."""

    def one(self, label: str | None) -> str | None:
        return next(iter(self.heirs.get(label or "", ())), None)

    def all(self, labels: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(new for old in labels for new in self.heirs.get(old, ())))

    def two(self, pair: tuple[str, str] | None) -> tuple[str, ...] | None:
        return found if len(found := self.all(pair or ())) == 2 else None

    def plan(self, plan: Plan) -> Plan:
        """In a hand-made layout, a merged label takes the slots of one of its parts."""
        if not plan.by_hand:
            scope = self.all(plan.scope or ())
            plan = plan.but(scope=scope if len(scope) >= 3 else None, made_for="")
        first = {self.one(label): label for label, _, _ in reversed(plan.placed)}
        kept = {old: new for new, old in first.items() if new}
        placed = [(kept[label], q, r) for label, q, r in plan.placed if label in kept]
        pins = sorted({(q, r) for _, q, r in placed}.intersection(plan.pins))
        return plan.but(placed=placed, pins=pins)

    def map(self, state: MapState) -> MapState:
        label, whole = state.current and self.one(state.current.label), state.history.whole
        return state.but(
            plan=self.plan(state.plan),
            history=state.history.but(whole=whole and self.plan(whole)),
            picked=self.all(state.picked)[-MOST_PICKED:],
            current=state.current.but(label=label) if state.current and label else None,
            pair=self.two(state.pair),
        )

    def compare(self, state: CompareState) -> CompareState:
        blank = {each: getattr(state.measures, each).but(plan=Plan()) for each in LETTERS}
        return state.but(
            measures=state.measures.but(**blank),
            groups=state.groups.but(plan=Plan()),
            models=state.models.but(a=Plan(), b=Plan()),
            pair=self.two(state.pair),
            label=self.one(state.label),
        )

    def radviz(self, state: OfRadviz) -> OfRadviz:
        groups = []
        for place, ring in enumerate(state.layout.groups):
            labels = (*self.all(ring.labels), *(() if place else self.returned))
            pairs = list(zip(ring.labels, ring.angles, strict=False))
            angle_of = {self.one(label): angle for label, angle in reversed(pairs)}
            angles = [angle_of[label] for label in labels] if {*labels} <= {*angle_of} else []
            groups.append(ring.but(labels=labels, angles=angles))
        picked = [(ring, new) for ring, label in state.picked if (new := self.one(label))]
        return state.but(layout=state.layout.but(groups=groups, plain_angles=()), picked=picked)

    def gbc(self, state: OfGbc) -> OfGbc:
        def variables(old: tuple[str, ...]) -> tuple[str, ...]:
            return new if len(new := self.all(old)) >= 3 else ()

        strengths = {new: each for old, each in state.settings.strengths if (new := self.one(old))}
        return state.but(
            settings=state.settings.but(strengths=[*strengths.items()], angles=()),
            variables=variables(state.variables),
            trail=[
                each.but(variables=variables(each.variables), angles=()) for each in state.trail
            ],
        )
