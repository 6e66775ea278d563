"""Who may use the dashboard: this machine alone, or those who have logged in."""

import ipaddress
import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from flask import Flask, Request, Response, g, has_app_context, request
from werkzeug.exceptions import Forbidden

from untangle_dash.core.errors import InputError
from untangle_dash.storage.store.actor import ANYONE, Actor
from untangle_dash.web.hosting.login import Login

UNIX_SOCKET = "unix"
_SHORTEST_TOKEN = 16
_LONGEST_NAME = 200
_FORWARDING = re.compile(r"forwarded|via|x-forwarded-.*|x-real-ip", re.IGNORECASE)
_HOST_AND_PORT = re.compile(r"(?:\[(.+)\]|([^:]+))(?::\d+)?")
_SET_UP_A_LOGIN = (
    "This server has no login, so it answers only a browser on its own machine, at 127.0.0.1 or "
    "localhost and with no proxy. To share it, set UNTANGLE_TOKEN, or UNTANGLE_USER_HEADER and "
    "UNTANGLE_TRUSTED_PROXIES."
)


@dataclass(frozen=True)
class Access:
    """With no token and no user header, only direct requests from this machine are served."""

    token: str | None = field(default=None, repr=False)
    user_header: str | None = None
    """The header in which a proxy names the user whom it has logged in."""
    trusted_proxies: tuple[str, ...] = ()
    """The addresses or networks from which that header is believed."""
    admins: tuple[str, ...] = ()
    """If there are any, only they and its owner may change or delete what is stored."""
    relayed: bool = False
    """Whether this machine is one user's alone, and a relay on it admits that user, as on Colab."""

    def __post_init__(self) -> None:
        if self.token is not None and len(self.token) < _SHORTEST_TOKEN:
            raise InputError(
                f"A token of under {_SHORTEST_TOKEN} characters can be guessed. "
                "Make one with: openssl rand -hex 24"
            )
        if self.user_header is not None and not re.fullmatch(r"[A-Za-z0-9-]+", self.user_header):
            raise InputError(
                "The user header must be of letters, digits and hyphens, such as X-Remote-User; "
                f"got {self.user_header!r}."
            )
        if bool(self.user_header) != bool(self.trusted_proxies):
            raise InputError("Name both the user header and the trusted proxies, or neither.")
        if self.admins and not self.user_header:
            raise InputError(
                "Administrators need a proxy that names its users: with a shared token there are "
                "no owners. Set UNTANGLE_USER_HEADER and UNTANGLE_TRUSTED_PROXIES too."
            )
        if any(network.prefixlen == 0 for network in self._networks):
            raise InputError("Trusting every address lets anyone in. Name the proxy's own address.")

    @property
    def has_login(self) -> bool:
        return bool(self.token or self.user_header)

    def is_vouched_for(self, request: Request) -> bool:
        """Return whether a trusted proxy has named the user."""
        if not (self.user_header and request.headers.get(self.user_header, "").strip()):
            return False
        if request.remote_addr == "":
            return UNIX_SOCKET in self.trusted_proxies
        peer = _address(request.remote_addr)
        return peer is not None and any(peer in network for network in self._networks)

    def actor(self, request: Request) -> Actor:
        name = None
        if self.user_header and self.is_vouched_for(request):
            name = request.headers[self.user_header].strip()
            with suppress(UnicodeError):  # WSGI gives a header's bytes as Latin-1.
                name = name.encode("latin-1").decode()
            if len(name) > _LONGEST_NAME:
                raise Forbidden(f"A user's name may have {_LONGEST_NAME} characters at most.")
        # Only a proxy on this machine, or a trusted one, is believed about its client.
        address = request.remote_addr or ""
        if not address or is_loopback(address) or name:
            address = request.headers.get("X-Forwarded-For", address).split(",")[-1].strip()[:50]
        return Actor(name, address, bool(self.admins) and name not in self.admins)

    @cached_property
    def _networks(self) -> list[ipaddress.IPv4Network | ipaddress.IPv6Network]:
        try:
            return [ipaddress.ip_network(p) for p in self.trusted_proxies if p != UNIX_SOCKET]
        except ValueError as error:
            raise InputError(
                f"A trusted proxy is an address, a network such as 10.1.0.0/16, or 'unix': {error}."
            ) from error


def guard(server: Flask, access: Access, prefix: str) -> None:
    """Check each request before any route sees it. Only the health route needs no login."""
    login = Login(access.token, prefix) if access.token else None

    @server.before_request
    def admit() -> Response | None:
        is_relayed = access.relayed and is_loopback(request.remote_addr)
        if not (access.has_login or is_relayed or _is_local(request)):
            raise Forbidden(_SET_UP_A_LOGIN)
        if not _is_own_origin(request, behind_proxy=access.has_login or is_relayed):
            raise Forbidden(
                "This request came from another site. If not, the proxy must pass on the "
                "browser's Host header, with its port."
            )
        g.actor = access.actor(request)
        if not access.has_login or request.endpoint == "health" or access.is_vouched_for(request):
            return None
        if login is None:
            raise Forbidden("Open this dashboard through the proxy that logs you in.")
        g.has_cookie = True
        return login.demand(request, g.actor)

    if login:
        server.add_url_rule(
            "/logout", "logout", lambda: login.end(request, g.actor), methods=["POST"]
        )


def current_actor() -> Actor:
    actor: Actor = g.get("actor", ANYONE) if has_app_context() else ANYONE
    return actor


def shares_a_token() -> bool:
    """Return whether this request was admitted by the token, and not by name."""
    return has_app_context() and g.get("has_cookie", False)


def is_loopback(host: str | None) -> bool:
    address = _address(host)
    return address.is_loopback if address else host == "localhost"


def _address(text: str | None) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    with suppress(ValueError):
        address = ipaddress.ip_address(text or "")
        return getattr(address, "ipv4_mapped", None) or address
    return None


def _is_local(request: Request) -> bool:
    # A foreign Host is how a page on another site gets here, by pointing its name at 127.0.0.1.
    host = _HOST_AND_PORT.fullmatch(request.headers.get("Host", "").lower())
    # A bare proxy_pass in nginx adds no header. It speaks HTTP/1.0, though, as no browser does.
    forwarded = request.environ.get("SERVER_PROTOCOL") == "HTTP/1.0" or any(
        _FORWARDING.fullmatch(name) for name, _ in request.headers
    )
    named_local = host is not None and is_loopback(host[1] or host[2])
    return is_loopback(request.remote_addr) and named_local and not forwarded


def _is_own_origin(request: Request, behind_proxy: bool) -> bool:
    headers = request.headers
    if "Origin" not in headers:
        return True
    hosts = [headers.get("Host", "")]
    if behind_proxy:
        # A proxy may rewrite Host. A page on another site can set neither of these headers.
        if headers.get("Sec-Fetch-Site") == "same-origin":
            return True
        hosts.append(headers.get("X-Forwarded-Host", "").split(",")[0].strip())
    own = [f"{scheme}://{host.lower()}" for host in hosts if host for scheme in ("http", "https")]
    return headers["Origin"].lower() in own
