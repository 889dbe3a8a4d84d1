"""The exact bytes of every saved file, each stored as a difference from an earlier one."""

from hashlib import file_digest, sha256
from io import BufferedIOBase

from .compression import DamageError, pack, unpack
from .database import Database
from .recent import RecentDocuments

# A full copy is stored before a checkout would have to decode more than this.
_MAX_DEPTH = 64
_MAX_CHAIN_BYTES = 1 << 30


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()


def digest_of_stream(stream: BufferedIOBase) -> str:
    return file_digest(stream, sha256).hexdigest()


class Documents:
    def __init__(self, database: Database) -> None:
        self._database = database
        # Histories are saved and checked in order, so a recent document is usually the next one's base.
        self._recent = RecentDocuments()

    def key_of(self, checksum: str) -> int | None:
        key: int | None = self._database.value("SELECT key FROM document WHERE sha256 = ?", checksum)
        return key

    def checksum_of(self, key: int) -> str:
        checksum: str = self._database.value("SELECT sha256 FROM document WHERE key = ?", key)
        return checksum

    def add(self, data: bytes, similar: int | None) -> int:
        """Stores a document, as a difference from a similar one where that pays, and returns its key."""
        checksum = digest(data)
        if (key := self.key_of(checksum)) is not None:
            return key
        depth = 0
        if similar is not None:
            depth = self._database.value("SELECT depth + 1 FROM document WHERE key = ?", similar)
        if similar is None or depth > _MAX_DEPTH or depth * len(data) > _MAX_CHAIN_BYTES:
            similar, depth = None, 0
            packed = pack(data)
        else:
            packed = pack(data, self.get(similar))
        self._recent.keep(checksum, data)
        return self._database.insert(
            "document", sha256=checksum, size=len(data), base=similar, depth=depth, data=packed
        )

    def get(self, key: int) -> bytes:
        chain: list[tuple[str, bytes]] = []
        data, link = b"", key
        while link is not None:
            rows = self._database.rows("SELECT sha256, base, data FROM document WHERE key = ?", link)
            if not rows or len(chain) > _MAX_DEPTH:
                raise DamageError(f"{self._database.path}: a stored document is missing")
            checksum, link, packed = rows[0]
            if (recent := self._recent.get(checksum)) is not None:
                data = recent
                break
            chain.append((checksum, packed))
        if chain:
            for _, packed in reversed(chain):
                data = unpack(packed, data)
            if digest(data) != chain[0][0]:
                raise DamageError(f"{self._database.path}: a stored document does not match its checksum")
            self._recent.keep(chain[0][0], data)
        return data

    def fetch(self, checksum: str) -> bytes:
        key = self.key_of(checksum)
        if key is None:
            raise DamageError(f"{self._database.path}: a stored document is missing")
        return self.get(key)

    def forget(self) -> None:
        """Frees the memory of the recent documents, and makes the next read go to the file."""
        self._recent = RecentDocuments()
