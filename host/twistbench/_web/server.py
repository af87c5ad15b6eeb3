"""Listening for browsers."""

import logging
import socket
from collections.abc import Iterator
from contextlib import contextmanager

from flask import Flask
from waitress.server import BaseWSGIServer, create_server

from .._errors import StationError

LOOPBACK = "127.0.0.1"

_ANY_ADDRESS = ("0.0.0.0", "::")
_THREADS = 6


@contextmanager
def listening(app: Flask, address: str, port: int) -> Iterator[tuple[BaseWSGIServer, str]]:
    """A server that is ready to `run`, and the URL at which this machine reaches it."""
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        listener = socket.create_server((address, port), family=family)
    except OSError as error:
        raise StationError(
            f"Port {port} on {address} cannot be used ({error.strerror}). If the page is not "
            "running already, choose another with --port."
        ) from None
    # A short queue is no news on a page that a few people share.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with listener:
        server = create_server(
            app,
            sockets=[listener],
            threads=_THREADS,
            ident="twistbench",
            # Flask refuses the smaller excess, with a message that says what to do.
            max_request_body_size=4 * app.config["MAX_CONTENT_LENGTH"],
        )
        assert isinstance(server, BaseWSGIServer)
        host = (
            "localhost"
            if address in _ANY_ADDRESS
            else f"[{address}]"
            if ":" in address
            else address
        )
        yield server, f"http://{host}:{listener.getsockname()[1]}/"


def machine_names() -> list[str]:
    name = socket.gethostname().lower()
    short = name.partition(".")[0]
    return [name, short, f"{short}.local"]
