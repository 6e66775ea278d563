"""The events that ask for a reading: of a new upload, or of the same source in another way."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field

from untangle_dash.actions.context import Context
from untangle_dash.actions.data.label_text import groups_in, groups_text, labels_text
from untangle_dash.actions.data.view_transfer import carried_over
from untangle_dash.actions.events import Event, Open
from untangle_dash.analysis.memo import remembered
from untangle_dash.core.dataset import Dataset
from untangle_dash.core.errors import InputError, counted, listing
from untangle_dash.core.model import Name
from untangle_dash.core.options import Scale
from untangle_dash.state.data import Pending
from untangle_dash.state.view import View
from untangle_dash.storage.reading import reading_of, survey, take_over
from untangle_dash.storage.store.actor import NotAllowedError
from untangle_dash.storage.store.documents import Found, Id, Reading, SideFile, Text
from untangle_dash.storage.store.files import new_id


@dataclass(frozen=True)
class Subject:
    """What the page's controls correct: the pending reading, or else that of the dataset."""

    context: Context

    @property
    def pending(self) -> Pending | None:
        return self.context.view.data.pending

    @property
    def corrects(self) -> str | None:
        return self.pending.corrects if self.pending else self.context.view.dataset

    @cached_property
    def data(self) -> Dataset | None:
        """The last reading that succeeded."""
        return self.context.source if self.corrects == self.context.view.dataset else None

    @cached_property
    def reading(self) -> Reading:
        if self.pending:
            return self.pending.reading
        return reading_of(self.context.workspace, self.context.view.dataset)

    @cached_property
    def found(self) -> Found:
        if self.pending and self.pending.outcome and self.pending.outcome.problem:
            return self.pending.outcome.found
        record = self.context.workspace.store.record(self.corrects or "")
        if record and record.found and self.reading.source != self.corrects:
            return record.found
        if self.context.workspace.origin(self.reading.source):
            workspace, reading = self.context.workspace, self.reading
            return remembered((workspace, reading.digest()), lambda: survey(workspace, reading))
        names = self.data.metadata if self.data else ()
        return Found.model_construct(columns=tuple(map(str, names)))

    @property
    def has_file(self) -> bool:
        """Whether a correction reads a file, and not the matrix as it was read."""
        source = self.reading.source
        return source != self.corrects or self.context.workspace.origin(source) is not None

    @property
    def groups(self) -> str:
        given = self.reading.groups
        return groups_text(self.data.groups if given is None and self.data else given or {})

    def but(self, **changes: Any) -> View:
        return _asking(self.context, self.reading.but(**changes), self.corrects)


class Uploaded(Event):
    kind = "data.uploaded"
    leaves = True
    upload: Id

    def apply(self, context: Context) -> View:
        return _asking(context, Reading(source=self.upload), None)


class Attach(Event):
    """Join a side file, or with None leave it out again."""

    kind = "data.attach"
    upload: Id | None
    option: SideFile = "metadata"

    def apply(self, context: Context) -> View:
        return Subject(context).but(**{self.option: self.upload})


class Correct(Event):
    """The form of the reading options."""

    kind = "data.correct"
    id: Name | None = None
    value: Name | None = None
    labels: Text = ""
    groups: Text = ""
    truth: Text | None = None
    scale: Scale = "auto"
    transpose: bool | None = None
    sheet: Name | None = None
    encoding: Annotated[str, Field(max_length=40)] = ""

    def apply(self, context: Context) -> View:
        subject = Subject(context)
        changes = dict(self) | {
            "labels": self.labels.strip() or None,
            "encoding": self.encoding.strip() or None,
        }
        # A box that was left alone changes nothing, also if its names cannot be typed.
        if self.labels == labels_text(subject.reading.labels):
            del changes["labels"]
        if self.truth != subject.reading.truth:
            changes["truth_file"] = None
        if changes.pop("groups") != subject.groups:
            changes["groups"] = groups_in(self.groups, subject.data.labels if subject.data else ())
        return subject.but(**changes)


class Automatic(Event):
    kind = "data.automatic"

    def apply(self, context: Context) -> View:
        subject = Subject(context)
        reading = subject.reading.automatic
        return _asking(context, reading, subject.corrects)


class Flip(Event):
    """Make a label metadata, or a column of metadata a label."""

    kind = "data.flip"
    column: Name

    def apply(self, context: Context) -> View:
        subject = Subject(context)
        labels = [label for label in context.source.labels if label != self.column]
        if len(labels) == len(context.source.labels):
            order = {name: place for place, name in enumerate(subject.found.columns)}
            labels = sorted([*labels, self.column], key=lambda name: order.get(name, -1))
        groups = subject.reading.groups and {
            group: tuple(label for label in members if label != self.column)
            for group, members in subject.reading.groups.items()
        }
        return subject.but(labels=labels, groups=groups)


class Adopt(Event):
    """Turn to the dataset that the pending reading gave."""

    kind = "data.adopt"

    def apply(self, context: Context) -> View:
        state, pending = context.view.data, context.view.data.pending
        if not (pending and pending.outcome and pending.outcome.key):
            return context.view
        view = context.view.but(data=state.but(pending=None, changes=state.changes + 1))
        try:
            corrected = pending.corrects == context.view.dataset != pending.outcome.key
            # What a correction keeps of the selection is for `carried_over` to say.
            view = view.but(selection=View().selection) if corrected else view
            view = Open(dataset=pending.outcome.key).apply(context.at(view))
            if corrected:
                view = carried_over(context, view)
            if views := take_over(
                context.workspace, pending.corrects or "", view.dataset, context.actor
            ):
                context.notices.append(
                    f"The earlier reading is kept for {counted(len(views), 'saved view')}: "
                    f"{listing(saved.name for saved in views)}."
                )
        except NotAllowedError:
            context.notices.append(
                "That dataset is not yours to replace, so this is your own copy."
            )
        except InputError as error:
            context.notices.append(str(error))
        return view


class Retry(Event):
    kind = "data.retry"

    def apply(self, context: Context) -> View:
        return Subject(context).but()


class Carry(Event):
    """Take the tab's work to the reading that has replaced its dataset."""

    kind = "data.carry"

    def apply(self, context: Context) -> View:
        if (key := context.workspace.successor(context.view.dataset)) is None:
            raise InputError("There is no newer reading of this dataset any more.")
        bare = context.at(context.view.but(selection=View().selection))
        return carried_over(context, Open(dataset=key).apply(bare))


def _asking(context: Context, reading: Reading, corrects: str | None) -> View:
    context.workspace.store.folder.check_writable()
    pending = Pending(id=new_id(), reading=reading, corrects=corrects)
    view = context.view
    return view.but(page="data", data=view.data.but(pending=pending, deleting=None, tab="reading"))
