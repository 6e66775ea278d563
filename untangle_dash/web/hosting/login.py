"""A token, given in a link or a form, is exchanged for a cookie.

The cookie is HttpOnly, and Secure over HTTPS.
"""

import hashlib
import hmac
import logging
from urllib.parse import quote, urlencode

from flask import Request, Response
from itsdangerous import TimestampSigner
from werkzeug.exceptions import Unauthorized

from untangle_dash.core.errors import counted
from untangle_dash.storage.store.actor import Actor
from untangle_dash.web.hosting.guesses import Guesses
from untangle_dash.web.hosting.refusals import plain_page, wants_page

_LIFETIME_SECONDS = 30 * 24 * 3600
_LONGEST_FORM = 4096
_FORM = """<form method="post">
<input type="password" name="token" aria-label="Token" placeholder="Token" required autofocus>
<button>Log in</button>
</form>"""
_log = logging.getLogger(__name__)


class Login:
    """The cookie is a time signed with the token: any worker can check it, and a new token ends
    every login."""

    def __init__(self, token: str, prefix: str) -> None:
        self._digest = _digest(token)
        self._signer = TimestampSigner(self._digest, "login", digest_method=hashlib.sha256)
        self._prefix = prefix
        self._guesses = Guesses()

    def demand(self, request: Request, actor: Actor) -> Response | None:
        """Return None for a request that is logged in, and else the way to log in."""
        offered = _offered(request)
        cookies = request.cookies.getlist(_cookie_name(request))
        is_in = any(self._signer.validate(cookie, _LIFETIME_SECONDS) for cookie in cookies)
        if offered is not None:
            answer = self._answer(request, offered, actor)
            return answer if answer.status_code == 303 or not is_in else self._onward(request)
        if is_in:
            return None
        if wants_page(request):
            return plain_page("Enter the token. Whoever runs this server has it.", 401, _FORM)
        raise Unauthorized("You are not logged in. Reload the page to log in; your view is kept.")

    def end(self, request: Request, actor: Actor) -> Response:
        """Take the cookie from this browser."""
        actor.log("logout")
        response = Response(status=303, headers={"Location": self._prefix})
        response.delete_cookie(_cookie_name(request), path=self._prefix.rstrip("/") or "/")
        return response

    def _answer(self, request: Request, offered: str, actor: Actor) -> Response:
        # During a delay the right token is refused too, or guessing would go on as fast.
        if wait := self._guesses.wait(actor.address):
            message = f"Too many wrong tokens. Wait {counted(wait, 'second')}, and try again."
            response = plain_page(message, 429, _FORM)
            response.headers["Retry-After"] = str(wait)
            return response
        if not hmac.compare_digest(_digest(offered), self._digest):
            _log.warning("A wrong token came from %a", actor.address)
            return plain_page("That is not the token. Try again.", 401, _FORM)
        self._guesses.forget(actor.address)
        actor.log("login")
        return self._welcome(request)

    def _welcome(self, request: Request) -> Response:
        response = self._onward(request)
        response.set_cookie(
            _cookie_name(request),
            self._signer.sign("in").decode(),
            max_age=_LIFETIME_SECONDS,
            path=self._prefix.rstrip("/") or "/",
            secure=request.is_secure or request.headers.get("X-Forwarded-Proto") == "https",
            httponly=True,
            # Strict would ask again of everyone who follows a colleague's link.
            samesite="Lax",
        )
        return response

    def _onward(self, request: Request) -> Response:
        """Go to the page that was asked for, with the token out of the address."""
        query = urlencode([pair for pair in request.args.items(multi=True) if pair[0] != "token"])
        place = self._prefix + quote(request.path.lstrip("/")) + (query and f"?{query}")
        return Response(status=303, headers={"Location": place})


def _offered(request: Request) -> str | None:
    if request.method == "GET":
        return request.args.get("token")
    is_form = request.mimetype == "application/x-www-form-urlencoded" and not request.blueprint
    if is_form and (request.content_length or 0) in range(1, _LONGEST_FORM):
        return request.form.get("token", "").strip()
    return None


def _cookie_name(request: Request) -> str:
    # Cookies know no ports, and two dashboards on one machine must not log each other out.
    port = request.headers.get("Host", "").rpartition(":")[2]
    return f"untangle-{port}" if port.isascii() and port.isdecimal() else "untangle"


def _digest(token: str) -> bytes:
    """Digests are of one length, so comparing them gives away not even the token's length."""
    return hashlib.sha256(token.encode(errors="backslashreplace")).digest()
