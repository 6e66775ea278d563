"""Carry out a pending reading, as long work."""

from contextlib import suppress

import numpy as np

from untangle_dash.actions.context import Context
from untangle_dash.core.arrays import Ints
from untangle_dash.core.errors import InputError, NotStoredError
from untangle_dash.state.data import Outcome
from untangle_dash.state.view import View, Waiting
from untangle_dash.storage.reading import store_reading, survey
from untangle_dash.storage.store.documents import Reading


def settle(context: Context) -> View:
    """The job only adds to the store. The tab then sends `Adopt`, which may also delete."""
    view, pending = context.view, context.view.data.pending
    if pending is None or pending.outcome:
        return view
    if context.pace == "quick":
        return view.but(waiting=Waiting(title="Reading the data", key=pending.id))

    def attempt() -> Ints:
        text = _outcome(context, pending.reading).model_dump_json()
        return np.frombuffer(text.encode(), np.uint8)

    kept = context.workspace.cache.array(("reading", pending.digest()), attempt)
    outcome = Outcome.model_validate_json(kept.tobytes())
    return view.but(data=view.data.but(pending=pending.but(outcome=outcome)))


def _outcome(context: Context, reading: Reading) -> Outcome:
    try:
        return Outcome(
            key=store_reading(context.workspace, reading, context.progress, context.actor)
        )
    except NotStoredError as error:
        return Outcome(problem=str(error)[:5000], was_read=True)
    except InputError as error:
        outcome = Outcome(problem=str(error)[:5000])
    with suppress(InputError):
        context.workspace.store.folder.check_writable()
        outcome = outcome.but(found=survey(context.workspace, reading))
    return outcome
