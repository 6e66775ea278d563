"""A Redis behind TLS is used only if its certificate and its name hold."""

import numpy as np
import pytest
from kombu.exceptions import OperationalError
from redis import RedisError

from tests.hosting.services import certificate, redis_server
from untangle_dash.core.errors import InputError
from untangle_dash.storage.cache import MemoryCache
from untangle_dash.storage.cache.redis import RedisCache
from untangle_dash.web.hosting.celery_jobs import CeleryJobs


def jobs_on(url):
    return CeleryJobs(url, "queue", MemoryCache(), lambda *_: None)


@pytest.mark.parametrize("query", ["", "?ssl_cert_reqs=CERT_REQUIRED", "?ssl_cert_reqs=required"])
def test_a_plain_url_works_where_the_system_trusts_the_certificate(tmp_path, monkeypatch, query):
    signed = certificate(tmp_path)
    monkeypatch.setenv("SSL_CERT_FILE", str(signed))
    with redis_server(tmp_path, certificate=signed) as redis:
        url = redis.url + query
        RedisCache(url).keep("key", np.ones(2))
        assert RedisCache(url).find("key") is not None
        jobs = jobs_on(url)
        jobs.announce()
        job = jobs.start({})
        assert job.startswith("untangle-") and jobs.poll(job) == 0


@pytest.mark.parametrize(
    ("name", "trusted", "why"),
    [("IP:127.0.0.1", False, "self.signed"), ("DNS:other.invalid", True, "mismatch")],
)
def test_a_wrong_certificate_is_refused_and_the_log_says_why(tmp_path, caplog, name, trusted, why):
    signed = certificate(tmp_path, name)
    with redis_server(tmp_path, certificate=signed) as redis:
        url = redis.url + (f"?ssl_ca_certs={signed}" if trusted else "")
        jobs = jobs_on(url)
        for use in (lambda: RedisCache(url).find("key"), lambda: jobs.start({})):
            caplog.clear()
            use()
            assert "certificate verify failed" in caplog.text
        # Celery's broker and its backend each make connections of their own.
        with pytest.raises(OperationalError, match=why), jobs.celery.connection() as broker:
            broker.ensure_connection(max_retries=0)
        with pytest.raises(RedisError, match=why):
            jobs.celery.backend.client.ping()


def test_a_misspelt_demand_does_not_switch_the_check_off():
    with pytest.raises(InputError, match="ssl_cert_reqs"):
        jobs_on("rediss://127.0.0.1/0?ssl_cert_reqs=requierd")
