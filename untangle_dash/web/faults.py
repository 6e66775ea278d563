"""What users are told when something fails."""

import logging

from untangle_dash.core.errors import InputError

_log = logging.getLogger(__name__)


def message_for(error: Exception) -> str:
    """Return an InputError's own words. Log any other with its cause, and give nothing away."""
    if isinstance(error, InputError):
        return str(error)
    _log.error("A request failed", exc_info=error)
    if isinstance(error, MemoryError):
        return "The server ran out of memory. Try fewer items or labels."
    return "Something went wrong on the server, and its log has the cause. Your view is unchanged."
