"""The JSON routes below `api/`: events, painted panels, queries and jobs."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from typing import Annotated, Any

from flask import Blueprint, Response, jsonify, request
from pydantic import Field
from werkzeug.exceptions import HTTPException

from untangle_dash.actions.context import Context
from untangle_dash.actions.dispatcher import Dispatcher
from untangle_dash.core.errors import InputError
from untangle_dash.core.model import Model
from untangle_dash.state.view import View
from untangle_dash.storage.jobs import Jobs
from untangle_dash.storage.store.actor import NotAllowedError
from untangle_dash.storage.store.folder import ReadOnlyError
from untangle_dash.storage.workspace import Workspace
from untangle_dash.web.encoding import encoded
from untangle_dash.web.faults import message_for
from untangle_dash.web.hosting.access import current_actor
from untangle_dash.web.part import Part


class _Happened(Model):
    view: dict[str, Any]
    events: Annotated[list[dict[str, Any]], Field(max_length=16)]


class _Asked(Model):
    view: View
    question: dict[str, Any] = Field(default_factory=dict)


def api_routes(
    workspace: Workspace,
    parts: Sequence[Part],
    dispatcher: Dispatcher,
    jobs: Jobs,
    on_view: Callable[[View], None] | None,
) -> Blueprint:
    api = Blueprint("api", __name__)
    queries = {name: query for part in parts for name, query in part.queries.items()}
    painted = {panel.name: panel for part in parts for panel in part.panels if panel.painter}

    @api.post("/events")
    def events() -> Response:
        happened = _Happened.checked(**_body())
        notices: list[str] = []
        faults: list[str] = []
        try:
            view = View.checked(**happened.view)
        except InputError:
            view = View()
            notices.append("This tab's earlier view could not be read, so it begins anew.")
        for message in happened.events:
            try:
                view = dispatcher.step(
                    Context(workspace, view, notices=notices, actor=current_actor()), message
                )
            except Exception as error:
                faults.append(message_for(error))
        if on_view:
            on_view(view)
        return jsonify(view=encoded(view), notices=notices, faults=faults)

    @api.post("/paint/<name>")
    def paint(name: str) -> Response:
        if name not in painted:
            raise InputError("The page asked for a panel that is not known. Reload it.")
        context = Context(workspace, _Asked.checked(**_body()).view, actor=current_actor())
        try:
            return jsonify(content=encoded(painted[name].draw(context)))
        except InputError as error:
            return jsonify(fault=str(error))  # The request was sound: the panel shows this.

    @api.post("/ask/<name>")
    def ask(name: str) -> Response:
        if name not in queries:
            raise InputError("The page asked a question that is not known. Reload it.")
        asked, query = _Asked.checked(**_body()), queries[name]
        question = query.question.checked(**asked.question)
        answer = query.answer(Context(workspace, asked.view), question)
        return answer if isinstance(answer, Response) else jsonify(encoded(answer))

    @api.post("/jobs")
    def start_job() -> Response:
        view = encoded(_Asked.checked(**_body()).view)
        return jsonify(job=jobs.start(view | {"user": asdict(current_actor())}))

    @api.post("/jobs/<job>/poll")
    def poll_job(job: str) -> Response:
        done = jobs.poll(job)
        return jsonify(done=done, lost=done is None and jobs.is_lost(job))

    @api.post("/jobs/<job>/cancel")
    def cancel_job(job: str) -> Response:
        jobs.cancel(job)
        return jsonify({})

    for number, (method, path, answer) in enumerate(r for part in parts for r in part.routes):
        api.add_url_rule(path, f"route{number}", partial(answer, workspace), methods=[method])

    @api.errorhandler(Exception)
    def failed(error: Exception) -> tuple[Response, int]:
        if isinstance(error, HTTPException):
            return jsonify(fault=error.description), error.code or 500
        refused = 403 if isinstance(error, ReadOnlyError | NotAllowedError) else 400
        return jsonify(fault=message_for(error)), refused if isinstance(error, InputError) else 500

    return api


def _body() -> dict[str, Any]:
    body = request.get_json()
    if not isinstance(body, dict):
        raise InputError("The request must be a JSON object.")
    return body
