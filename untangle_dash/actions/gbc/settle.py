"""Ask for a job where the layout is long work, and show a sample meanwhile."""

from untangle_dash.actions.context import Context
from untangle_dash.actions.gbc.results import METHODS, GbcResults
from untangle_dash.state.view import View, Waiting


def settle(context: Context) -> View:
    view, results = context.view, GbcResults(context)
    state, exact = view.gbc, results.exact
    if state.items != (items := view.only.digest()):
        # Another page chose other items, so the refinements made here no longer lead to them.
        state = state.but(items=items, trail=())
    if state.paint.variable not in exact.table.labels:
        state = state.but(paint=state.paint.but(variable=exact.table.labels[0]))
    if state.paint.column not in context.data.facts:
        state = state.but(paint=state.paint.but(column=next(iter(context.data.facts), None)))
    patient = context.pace != "quick"
    if patient:
        exact.errors(context.progress)
    laid_out = patient or exact.at_once() or len(results.sampled.table) == len(exact.table)
    if patient and state.compare_all:
        results.compared(exact)
    compared = state.compare_all and (
        patient or all(exact.by(method).at_once() for method in METHODS)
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
