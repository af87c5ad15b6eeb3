"""Who may ask the page for what.

Any site that the user has open can make the browser send requests here. The Host check stops
one that points its own name at this machine; the Origin check and the form token stop one that
posts a form; the headers stop it from framing the page or loading its files.
"""

import ipaddress
import re
import secrets
from collections.abc import Collection

from flask import Flask, Response, abort, g, request

TOKEN_FIELD = "token"

_TOKEN_COOKIE = "twistbench-token"
_TOKEN = re.compile(r"[0-9a-f]{32}")
_HOST = re.compile(r"(?:\[(?P<ipv6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    # With no-referrer, browsers would send `Origin: null` from the page's own forms.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "private, no-cache",
}


def install(app: Flask, network_names: Collection[str] | None) -> None:
    """`network_names` are this machine's names on the lab's network; None keeps to loopback."""

    @app.before_request
    def check_request() -> None:
        host = request.headers.get("Host", "").lower()
        if not _is_this_machine(host, network_names):
            abort(400, "The page does not answer under this name. Use the address that it printed.")
        if request.method not in ("GET", "HEAD", "OPTIONS"):
            _check_origin(host)
            _check_token()

    app.after_request(_add_headers)
    app.add_template_global(form_token)


def form_token() -> str:
    """Kept in a cookie of its own, so that a half-filled form outlives a restart of the server."""
    if "token" not in g:
        g.token = _cookie_token() or secrets.token_hex(16)
    return str(g.token)


def _is_this_machine(host: str, network_names: Collection[str] | None) -> bool:
    parts = _HOST.fullmatch(host)
    if parts is None:
        return False
    name = parts["ipv6"] or parts["name"]
    try:
        # Unlike a name, an address cannot be pointed here by someone else.
        return ipaddress.ip_address(name).is_loopback or network_names is not None
    except ValueError:
        return name == "localhost" or name in (network_names or ())


def _check_origin(host: str) -> None:
    origin = request.headers.get("Origin")
    foreign_origin = origin is not None and origin.lower().partition("://")[2] != host
    if foreign_origin or request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
        abort(403, "This form was sent from another site. Nothing was changed.")


def _check_token() -> None:
    expected, sent = _cookie_token(), request.form.get(TOKEN_FIELD, "")
    if not expected or not secrets.compare_digest(expected.encode(), sent.encode()):
        abort(
            403,
            "This form did not come from the page, or cookies are blocked. Nothing was changed. "
            "Go back, reload, and send it again.",
        )


def _cookie_token() -> str | None:
    token = request.cookies.get(_TOKEN_COOKIE, "")
    return token if _TOKEN.fullmatch(token) else None


def _add_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if "token" in g and not _cookie_token():
        response.set_cookie(_TOKEN_COOKIE, g.token, httponly=True, samesite="Lax")
    return response
