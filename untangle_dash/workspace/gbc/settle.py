"""Ask for a job where the layout is long work, and show a sample meanwhile."""

from untangle_dash.workspace.context import Context
from untangle_dash.workspace.gbc.explorer import METHODS, Explorer
from untangle_dash.workspace.view import View, Waiting


def settle(context: Context) -> View:
    view, explorer = context.view, Explorer(context)
    state, exact = view.gbc, explorer.exact
    if state.items != (items := view.only.digest()):
        # Another page chose other items, so the refinements made here no longer lead to them.
        state = state.but(items=items, trail=())
    if state.paint.variable not in exact.table.labels:
        state = state.but(paint=state.paint.but(variable=exact.table.labels[0]))
    if state.paint.column not in context.data.metadata:
        state = state.but(paint=state.paint.but(column=next(iter(context.data.metadata), None)))
    if context.patient:
        exact.errors(context.progress)
    laid_out = context.patient or exact.at_once() or len(explorer.sampled.table) == len(exact.table)
    if context.patient and state.compare_all:
        explorer.compared(exact)
    compared = state.compare_all and (
        context.patient or all(exact.by(method).at_once() for method in METHODS)
    )
    title = None
    if not laid_out:
        title = f"This is a sample. Laying out all {len(exact.table):,} items"
    elif state.compare_all and not compared:
        title = f"Running every method on all {len(exact.table):,} items"
    key = f"{exact.recipe.digest()} {state.compare_all}"
    return view.but(
        gbc=state.but(first_look=not laid_out, compared_all=compared),
        waiting=title and Waiting(title=title, key=key),
    )
