"""Numbers with units. Values can be compared when they have the same *measure*, which is a base unit."""

from __future__ import annotations

import re
from decimal import Decimal

_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})(?:[eE][+-]?[0-9]{1,2})?")
_SCALES = {
    "s": {
        "µs μs us microsecond": "0.000001",
        "ms msec millisecond": "0.001",
        "s sec second": "1",
        "min minute": "60",
        "h hr hour": "3600",
        "d day": "86400",
    },
    "B": {
        "B byte": "1",
        "kB KB": "1e3",
        "MB": "1e6",
        "GB": "1e9",
        "KiB": "1024",
        "MiB": "1048576",
        "GiB": "1073741824",
    },
    "%": {"% percent": "1"},
}
_KNOWN = {
    name + ending: (measure, Decimal(factor))
    for measure, scale in _SCALES.items()
    for names, factor in scale.items()
    for name in names.split()
    for ending in ("", "s")[: 1 + (len(name) > 2)]
}


def number_of(text: str) -> Decimal | None:
    return Decimal(text.strip()) if _NUMBER.fullmatch(text.strip()) else None


def measure_of(unit: str) -> tuple[str, Decimal]:
    """With how much of it one of the unit is. A unit that is not known here is its own measure."""
    return _KNOWN.get(unit) or _KNOWN.get(unit.lower() if len(unit) > 3 else "") or (unit, Decimal(1))


def split_unit(text: str) -> tuple[str, str]:
    """As 200 and ms. A text that starts with no number has no unit."""
    match = _NUMBER.match(text := text.strip())
    rest = text[match.end() :].strip() if match else ""
    return (match[0], rest) if match and re.fullmatch(r"[^\d.,:+-]\S*", rest) else (text, "")


def shown(amount: float, unit: str) -> str:
    """An amount of the unit's measure, in the unit."""
    return f"{amount / float(measure_of(unit)[1]):.6g} {unit}".strip()
