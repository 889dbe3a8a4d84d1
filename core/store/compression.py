"""Zstandard frames, each with a checksum so that damage never passes for data."""

import json
import sys
from typing import Any

from ..errors import Remedy, RepositoryError

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

_MAX_WINDOW_LOG = 31
# Below this a prefix helps nothing, and Zstandard refuses the very shortest.
_MIN_BASE_BYTES = 64


class DamageError(RepositoryError):
    """Stored data does not decode to what was saved."""

    remedy = Remedy.VERIFY


def _prefix(base: bytes) -> tuple[zstd.ZstdDict, int] | None:
    return zstd.ZstdDict(base, is_raw=True).as_prefix if len(base) >= _MIN_BASE_BYTES else None


def pack(data: bytes, base: bytes = b"", level: int = 3) -> bytes:
    """With a base, stores only what differs from it."""
    setting = zstd.CompressionParameter
    options: dict[int, int] = {setting.compression_level: level, setting.checksum_flag: 1}
    if base or len(data) > 1 << 20:
        options[setting.enable_long_distance_matching] = 1
        options[setting.window_log] = min(max((len(data) + len(base)).bit_length(), 10), _MAX_WINDOW_LOG)
    return zstd.compress(data, options=options, zstd_dict=_prefix(base))


def unpack(packed: bytes, base: bytes = b"") -> bytes:
    try:
        options: dict[int, int] = {zstd.DecompressionParameter.window_log_max: _MAX_WINDOW_LOG}
        return zstd.decompress(packed, options=options, zstd_dict=_prefix(base))
    except (zstd.ZstdError, TypeError) as error:
        raise DamageError(f"stored data is damaged ({error}); 'ontotrail-cli verify' says where") from error


def pack_json(value: object) -> bytes:
    return pack(json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode(errors="replace"), level=1)


def unpack_json(packed: bytes) -> Any:
    return json.loads(unpack(packed))
