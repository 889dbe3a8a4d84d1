"""Gets a document's bytes from a file, and out of gzip or zip."""

import gzip
import io
import lzma
import stat
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from .. import limits
from ..errors import ReadError

_GZIP = b"\x1f\x8b"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_CHUNK_BYTES = 8 << 20
_DAMAGE_ERRORS = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, ValueError)


def load(path: Path, limit: int | None = None) -> bytes:
    """Returns a file's bytes as they are, or raises ReadError."""
    with opened(path, limit) as stream:
        return stream.read()


@contextmanager
def opened(path: Path, limit: int | None = None) -> Iterator[io.BufferedIOBase]:
    """Opens a regular file only, since a device or a pipe may never end."""
    limit = limit or limits.DOCUMENT_BYTES
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise ReadError("this is a folder, not a file")
        if not stat.S_ISREG(status.st_mode):
            raise ReadError("this is a device or a pipe, not a regular file")
        if status.st_size > limit:
            raise ReadError(f"its {status.st_size:,} bytes pass the limit of {limit:,}")
        # Files under /proc claim to be regular and empty, and some block when read.
        with path.open("rb") if status.st_size else io.BytesIO() as stream:
            yield stream
    except OSError as error:
        raise ReadError(error.strerror or str(error), file=str(path)) from error
    except ReadError as error:
        raise error.in_file(str(path)) from None


def unpack(data: bytes) -> bytes:
    """Returns the document inside a gzip or zip archive. Other data is returned as it is."""
    try:
        if data.startswith(_GZIP):
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
                return _read_within_limit(stream, len(data))
        if data.startswith(_ZIP):
            with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open(_only_member(archive)) as member:
                assert isinstance(member, io.BufferedIOBase)
                return _read_within_limit(member, len(data))
    except _DAMAGE_ERRORS as error:
        raise ReadError(f"the archive is damaged or cut off ({error})") from error
    except RuntimeError as error:
        raise ReadError(f"the archive is encrypted or packed in an unknown way ({error})") from error
    return data


def repacked(data: bytes, original: bytes) -> bytes:
    """Packs a changed document as the original was packed."""
    if original.startswith(_GZIP):
        return gzip.compress(data, mtime=0)
    if not original.startswith(_ZIP):
        return data
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(original)) as old, zipfile.ZipFile(buffer, "w") as new:
        new.writestr(_only_member(old), data)
    return buffer.getvalue()


def _only_member(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = list(filter(_is_document, archive.infolist()))
    if len(members) != 1:
        raise ReadError(f"the zip archive holds {len(members)} files; it must hold the ontology alone")
    if members[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python unpacks the other methods without a bound on what one read yields.
        raise ReadError("the zip archive is not packed with the usual method, deflate; unpack it first")
    return members[0]


def _is_document(member: zipfile.ZipInfo) -> bool:
    """Folders are not, nor are the hidden files that macOS adds to an archive."""
    return not member.is_dir() and not PurePosixPath(member.filename).name.startswith(("._", ".DS_Store"))


def _read_within_limit(stream: io.BufferedIOBase, packed_size: int) -> bytes:
    """Measures first, so that an archive past the limit never takes up memory."""
    limit = min(limits.UNPACKED_BYTES, limits.UNPACKED_ALLOWANCE + limits.UNPACKED_RATIO * packed_size)
    size = 0
    while chunk := stream.read(_CHUNK_BYTES):
        size += len(chunk)
        if size > limit:
            raise ReadError(f"it unpacks to more than the limit of {limit:,} bytes for an archive of its size")
    stream.seek(0)
    return stream.read()
