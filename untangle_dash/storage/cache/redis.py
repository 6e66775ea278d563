"""The cache in Redis, for several machines. It holds arrays, as the one on disk does."""

from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import parse_qsl, urlencode

from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

from untangle_dash.core.errors import InputError
from untangle_dash.storage.cache.shared import SharedCache

PATIENCE_SECONDS = 2
_SPACE = "untangle:cache:"
# With a lifetime, Redis may evict an entry under `volatile-lru`, which spares the queue of jobs.
_LIFETIME_SECONDS = 7 * 24 * 3600


def checked_url(url: str) -> str:
    """Have a TLS server's certificate and name checked, in words that Celery and redis-py share."""
    if not url.startswith("rediss://"):
        return url
    address, _, query = url.partition("?")
    options = dict(parse_qsl(query))
    demand = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if demand not in ("required", "optional", "none"):
        raise InputError("The Redis URL has an ssl_cert_reqs that is not known. Leave it out.")
    if demand != "none":
        options.setdefault("ssl_check_hostname", "true")
    return f"{address}?{urlencode(options | {'ssl_cert_reqs': demand})}"


def connect(url: str) -> Redis:
    """Return a client that gives up quickly. It connects when it is first used."""
    url = checked_url(url)
    try:
        return Redis.from_url(
            url,
            socket_connect_timeout=PATIENCE_SECONDS,
            socket_timeout=PATIENCE_SECONDS,
            retry=Retry(NoBackoff(), 0),
        )
    except ValueError:
        # Neither the URL nor the cause is shown, as they may hold a password.
        raise InputError("The Redis URL must be like redis://HOST:6379/0.") from None


class RedisCache(SharedCache):
    _FAULTS = (RedisError, OSError)

    def __init__(self, url: str) -> None:
        super().__init__()
        self._redis = connect(url)

    def _fetch(self, names: Sequence[str]) -> dict[str, bytes]:
        kept: Any = self._redis.mget([_SPACE + name for name in names])
        return {name: content for name, content in zip(names, kept, strict=True) if content}

    def _store(self, contents: Mapping[str, bytes]) -> None:
        with self._redis.pipeline(transaction=False) as batch:
            for name, content in contents.items():
                batch.set(_SPACE + name, content, ex=_LIFETIME_SECONDS)
            batch.execute()
