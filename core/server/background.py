"""Starts a server for the window, inside a worker process. Importing this does not load the server."""

import logging
from pathlib import Path

from ..errors import OntotrailError

_log = logging.getLogger(__name__)


def start_local_server(repository: Path) -> str:
    """Serves on the usual port, or on any if that is taken, until the process ends. Returns the address."""
    from .guard import Settings
    from .server import Server

    try:
        server = Server(repository, Settings())
    except OntotrailError as error:
        _log.info("trying another port, since %s", error)
        server = Server(repository, Settings(port=0))
    return server.start().url
