"""The last few files that were dropped in, so that settling an option needs no second upload."""

import secrets
import threading
from dataclasses import dataclass, field

from .._tables.limits import MOST_FILE_BYTES

_MOST_FILES = 16
_MOST_BYTES = 2 * MOST_FILE_BYTES


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes
    key: str = field(default_factory=lambda: secrets.token_urlsafe(12))


class Uploads:
    """In memory only: a dropped file never reaches the disk under its own name."""

    def __init__(self) -> None:
        self._kept: list[Upload] = []
        self._lock = threading.Lock()

    def keep(self, name: str, data: bytes) -> Upload:
        upload = Upload(name, data)
        with self._lock:
            self._kept = [upload, *self._kept[: _MOST_FILES - 1]]
            while len(self._kept) > 1 and sum(len(each.data) for each in self._kept) > _MOST_BYTES:
                self._kept.pop()
        return upload

    def find(self, key: str) -> Upload | None:
        return next((upload for upload in self._kept if upload.key == key), None)
