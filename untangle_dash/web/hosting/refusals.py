"""How a request is turned down: a plain page for people, and JSON for the page's scripts."""

from flask import Request, Response, jsonify, request
from markupsafe import escape
from werkzeug.exceptions import HTTPException

from untangle_dash.web.faults import message_for

_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>untangle-dash</title>
<style>
body {{ font: 1rem/1.5 system-ui, sans-serif; max-width: 28rem; margin: 25vh auto; padding: 1rem }}
form {{ display: flex; gap: 0.5rem }}
input, button {{ font: inherit; padding: 0.3rem 0.8rem }}
input {{ flex: 1; min-width: 0 }}
</style>
<h1>untangle</h1>
<p>{message}</p>
{form}
</html>"""


def wants_page(request: Request) -> bool:
    return "text/html" in request.headers.get("Accept", "")


def plain_page(message: str, status: int, form: str = "") -> Response:
    """Return a page that needs no other file, as those too are behind the login."""
    return Response(_PAGE.format(message=escape(message), form=form), status)


def refusal(error: Exception) -> tuple[Response, int]:
    if isinstance(error, HTTPException):
        message, status = error.description or error.name, error.code or 500
    else:
        message, status = message_for(error), 500
    return plain_page(message, status) if wants_page(request) else jsonify(fault=message), status
