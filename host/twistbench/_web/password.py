"""The password that a page on the lab's network asks for."""

import math
import re
import secrets
import threading
from collections import deque
from collections.abc import Callable

from flask import Flask, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from .._errors import InputError
from .forms import Field, Form

SHORTEST_PASSWORD = 10

_MOST_GUESSES = 10
_GUESS_WINDOW_S = 60
_OWN_PATH = re.compile(r"(?:/[\w.-]+)+/?", re.ASCII)
_FIELDS = [Field("password", "Password", kind="password", required=True)]


class Password:
    def __init__(self, secret: str, clock: Callable[[], int]) -> None:
        if len(secret) < SHORTEST_PASSWORD:
            raise InputError(f"The password needs {SHORTEST_PASSWORD} characters or more.")
        self._secret = secret.encode(errors="replace")
        self._clock = clock
        self._wrong_guesses_utc: deque[float] = deque([-math.inf], _MOST_GUESSES)
        self._lock = threading.Lock()

    def check(self, guess: str) -> None:
        """The limit is shared by all visitors, since an address is easily changed."""
        with self._lock:
            wrong, now_utc = self._wrong_guesses_utc, self._clock()
            if 0 <= now_utc - wrong[0] < _GUESS_WINDOW_S:
                raise InputError("Too many wrong passwords were tried. Wait a minute.")
            if not secrets.compare_digest(guess.encode(), self._secret):
                wrong.append(now_utc)
                raise InputError("That is not the password.")


def require(app: Flask, password: Password) -> None:
    @app.before_request
    def ask_strangers() -> ResponseReturnValue | None:
        if session.get("signed_in") or request.endpoint in ("sign_in", "static"):
            return None
        return redirect(url_for("sign_in", next=request.path), 303)

    @app.route("/sign-in", methods=["GET", "POST"])
    def sign_in() -> ResponseReturnValue:
        form = Form(_FIELDS)
        if form.is_sent:
            with form.attempt():
                password.check(request.form.get("password", ""))
                session["signed_in"] = True
                wanted = request.args.get("next", "")
                return redirect(wanted if _OWN_PATH.fullmatch(wanted) else "/", 303)
        return render_template("sign_in.html", form=form), form.status

    @app.post("/sign-out")
    def sign_out() -> ResponseReturnValue:
        session.clear()
        return redirect(url_for("sign_in"), 303)
