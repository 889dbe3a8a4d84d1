"""Numbers with units. Values can be compared when they have the same *measure*, which is a base unit."""

from __future__ import annotations

import re
from decimal import Decimal
from typing import NamedTuple

_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})(?:[eE][+-]?[0-9]{1,2})?")
_UNIT = re.compile(r"[^\d.,:+-]\S*")
# For each measure, the names of each unit and its size.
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


class Measure(NamedTuple):
    """A base unit, and how much of it some other unit is."""

    name: str
    factor: Decimal


def _known_units() -> dict[str, Measure]:
    units = {}
    for measure, scale in _SCALES.items():
        for names, factor in scale.items():
            for name in names.split():
                units[name] = Measure(measure, Decimal(factor))
                if len(name) > 2:
                    units[f"{name}s"] = units[name]
    return units


_KNOWN_UNITS = _known_units()


def number_of(text: str) -> Decimal | None:
    text = text.strip()
    if _NUMBER.fullmatch(text):
        return Decimal(text)
    return None


def measure_of(unit: str) -> Measure:
    """Returns a unit's measure. A unit that is not known here is its own measure."""
    if unit in _KNOWN_UNITS:
        return _KNOWN_UNITS[unit]
    # Case matters in a symbol, and not in a word.
    if len(unit) > 3 and unit.lower() in _KNOWN_UNITS:
        return _KNOWN_UNITS[unit.lower()]
    return Measure(unit, Decimal(1))


def is_known_unit(unit: str) -> bool:
    return measure_of(unit).name in _SCALES


def split_unit(text: str) -> tuple[str, str]:
    """Splits `200ms` into `200` and `ms`. A text that starts with no number has no unit."""
    text = text.strip()
    if number := _NUMBER.match(text):
        rest = text[number.end() :].strip()
        if _UNIT.fullmatch(rest):
            return number[0], rest
    return text, ""


def amount_text(amount: float, unit: str) -> str:
    """Writes an amount of a unit's measure in that unit."""
    return f"{amount / float(measure_of(unit).factor):.6g} {unit}".strip()
