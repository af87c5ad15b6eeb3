"""Files for the browser to save, under names that users' text cannot break out of."""

import io

from flask import Response, send_file

from .._lab.transfer.export import file_name_for

_MEDIA_TYPES = {
    "html": "text/html",
    "ics": "text/calendar",
    "json": "application/json",
    "pdf": "application/pdf",
    "svg": "image/svg+xml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
# Graphs and reports carry their own styles and pictures, and never a script.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"


def download(content: bytes, title: str, suffix: str) -> Response:
    name = file_name_for(title, suffix)
    media_type = _MEDIA_TYPES[suffix.rpartition(".")[2]]
    response = send_file(io.BytesIO(content), media_type, as_attachment=True, download_name=name)
    response.headers["Content-Security-Policy"] = _POLICY
    return response
