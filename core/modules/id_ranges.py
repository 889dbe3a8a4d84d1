"""Reads the file in which an OBO project gives each editor a range of numbers for new ids."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import ReadError
from ..model import vocabulary as v
from ..model.scans import triples_with
from ..model.statement import Anonymous, Collection, Node, parse
from ..model.terms import iri, iri_value, is_iri, is_literal, lexical
from ..model.types import Iri, StatementText
from ..syntax.archives import load
from ..syntax.read import read

_log = logging.getLogger(__name__)

RANGE_FILES = "*-idranges.owl"
_DIGITS = v.obo("IAO_0000596")
_ALLOCATED_TO = v.obo("IAO_0000597")
_PREFIX = v.obo("IAO_0000599")
_NUMBERED = re.compile(r"(.*?)(\d{1,18})")
_LONGEST_NUMBER = 18


class IdRange(NamedTuple):
    """The numbers that one editor may use."""

    owner: str
    numbers: range
    # What the IRIs start with, and how many digits follow. They are empty and 0 if the file does not say.
    prefix: str
    digits: int

    def belongs_to(self, user: str) -> bool:
        """The owner may be given with more words, such as an affiliation."""
        words = set(re.findall(r"\w+", user.casefold()))
        return bool(words) and words <= set(re.findall(r"\w+", self.owner.casefold()))

    @property
    def in_words(self) -> str:
        return f"{self.owner} has {self.numbers.start} to {self.numbers.stop - 1}"

    def is_for(self, entity: Iri) -> bool:
        """Tells whether the entity has a number, and is of the series that the range is for."""
        match = _NUMBERED.fullmatch(iri_value(entity))
        return match is not None and self.prefix in ("", match[1])

    def holds(self, entity: Iri) -> bool:
        match = _NUMBERED.fullmatch(iri_value(entity))
        return match is not None and int(match[2]) in self.numbers and self.digits in (0, len(match[2]))

    def iris_like(self, entity: Iri) -> Iterator[Iri]:
        """Yields the IRIs of the range, unless it is for another series than the entity's."""
        match = _NUMBERED.fullmatch(iri_value(entity))
        if match is None or (self.prefix and match[1] != self.prefix):
            return
        for number in self.numbers:
            yield iri(match[1] + str(number).zfill(self.digits or len(match[2])))


def has_number(entity: Iri) -> bool:
    return iri_value(entity)[-1:].isdecimal()


def ranges_of(user: str, folder: Path) -> list[IdRange]:
    """Returns a user's ranges in the `*-idranges.owl` files of a folder, or none if the name fits several owners."""
    return ranges_owned_by(user, ranges_under(folder))


def ranges_under(folder: Path) -> list[IdRange]:
    ranges: list[IdRange] = []
    for path in sorted(folder.glob(RANGE_FILES)):
        try:
            ranges += read_ranges(load(path), str(path))
        except ReadError as error:
            _log.warning("The id ranges cannot be read: %s", error)
    return ranges


def read_ranges(data: bytes, name: str) -> list[IdRange]:
    return list(_ranges_in(read(data, name).statements))


def ranges_owned_by(user: str, ranges: Sequence[IdRange]) -> list[IdRange]:
    exact = [each for each in ranges if each.owner.casefold() == user.casefold()]
    own = exact or [each for each in ranges if each.belongs_to(user)]
    if len({each.owner.casefold() for each in own}) > 1:
        return []
    return sorted(own, key=lambda each: each.numbers.start)


def _ranges_in(statements: set[StatementText]) -> Iterator[IdRange]:
    header = {}
    for _, predicate, value in triples_with(statements, (_PREFIX, _DIGITS)):
        header[predicate] = iri_value(value) if is_iri(value) else lexical(value)
    digits = min(_number(header.get(_DIGITS, "")) or 0, _LONGEST_NUMBER)

    numbers = {}
    for statement in map(parse, statements):
        pair = statement.pair
        if pair and pair.predicate == v.EQUIVALENT_CLASS and isinstance(pair.value, Anonymous):
            numbers[statement.subject] = _numbers_within(pair.value.value(v.owl("withRestrictions")))
    for datatype, _, owner in triples_with(statements, (_ALLOCATED_TO,)):
        if datatype in numbers and is_literal(owner):
            yield IdRange(lexical(owner).strip(), numbers[datatype], header.get(_PREFIX, ""), digits)


def _numbers_within(facets: Node | None) -> range:
    """A range that lacks one of its bounds is taken to be empty."""
    if not isinstance(facets, Collection):
        return range(0)
    start = None
    stop = None
    for facet in facets.items:
        if not isinstance(facet, Anonymous):
            continue
        for predicate, value, _ in facet.pairs:
            number = _number(lexical(value)) if isinstance(value, str) and is_literal(value) else None
            if number is None:
                continue
            if predicate == v.xsd("minInclusive"):
                start = number
            elif predicate == v.xsd("minExclusive"):
                start = number + 1
            elif predicate == v.xsd("maxExclusive"):
                stop = number
            elif predicate == v.xsd("maxInclusive"):
                stop = number + 1
    if start is None or stop is None:
        return range(0)
    return range(start, stop)


def _number(text: str) -> int | None:
    if text.isdecimal() and len(text) <= _LONGEST_NUMBER:
        return int(text)
    return None
