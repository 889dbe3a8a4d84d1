"""The documents that were used last. A history goes to and fro between a few revisions of each file."""

from collections import OrderedDict
from threading import Lock

_KEPT_BYTES = 1 << 25


class RecentDocuments:
    """Keeps documents by a hash of their bytes, up to a total size. The last one is kept however large it is."""

    def __init__(self) -> None:
        self._kept: OrderedDict[str, bytes] = OrderedDict()
        self._size = 0
        self._lock = Lock()

    def get(self, hash_: str) -> bytes | None:
        with self._lock:
            if hash_ in self._kept:
                self._kept.move_to_end(hash_)
            return self._kept.get(hash_)

    def keep(self, hash_: str, data: bytes) -> None:
        with self._lock:
            self._size += len(data) - len(self._kept.pop(hash_, b""))
            self._kept[hash_] = data
            while self._size > _KEPT_BYTES and len(self._kept) > 1:
                self._size -= len(self._kept.popitem(last=False)[1])
