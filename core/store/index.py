"""The statement index of one model: every statement of its history, numbered once.

Texts lie in compressed pages. Facts (labels, kinds, parents, and which numbers are about which entity) are held
in memory for the whole history, each with its statement's number, so a version only has to say which numbers it has.
"""

from __future__ import annotations

import io
import json
import threading
from bisect import bisect_left, bisect_right
from collections import OrderedDict, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count
from typing import Any, cast
from uuid import uuid4
from weakref import WeakKeyDictionary

from pyroaring import BitMap

from ..errors import RepositoryError
from ..memory import collector_paused
from ..model.fact_rows import SUBJECT, FactRow, fact_rows
from ..model.facts import subjects
from ..model.modules import Module
from ..model.revised import Mark, Revised
from ..model.types import Iri, StatementText
from .amended import Amended
from .compression import DamageError, pack, pack_json, unpack, unpack_json
from .database import Database

__all__ = ["SUBJECT", "StaleIndexError", "StatementIndex"]

PAGE_SIZE = 512
# Statements of an unsaved file are numbered from here, in memory only.
_UNSAVED = 1 << 31
_CACHED_PAGES = 600
_BLOCK_SIZE = 8192
_LARGE_CHANGE = 2000
# Finding one statement by its subject costs as much as loading this many.
_STATEMENTS_PER_LOOKUP = 200

# A statement passes if its text holds a word of each of these sets.
TextFilter = Sequence[Collection[str]]
# One end of a role's facts, with the statement number and the other end of each. Which is an IRI depends on the role.
FactTable = dict[Any, tuple[tuple[int, Any], ...]]


class StaleIndexError(RepositoryError):
    """The index was rebuilt, so numbers from before mean nothing."""


def _are_few(statements: Collection[StatementText], unloaded: int) -> bool:
    """Tells whether looking them up by their subjects is quicker than loading the rest of the index."""
    if len(statements) * _STATEMENTS_PER_LOOKUP < unloaded:
        return True
    # One module of many has about ten statements for each subject, and those are looked up together.
    if len(statements) * _STATEMENTS_PER_LOOKUP >= 10 * unloaded:
        return False
    return len({subjects(statement)[0] for statement in statements}) * _STATEMENTS_PER_LOOKUP < unloaded


def _file_under(table: FactTable, rows: Iterable[FactRow]) -> None:
    # Tuples, since the garbage collector soon stops tracking them, and a reader never sees one half changed.
    grouped = defaultdict(list)
    for number, key, value in rows:
        grouped[key].append((number, value))
    for key, entries in grouped.items():
        table[key] = table.get(key, ()) + tuple(entries)


def _reversed_rows(table: FactTable) -> Iterator[FactRow]:
    for entity, entries in table.items():
        for number, value in entries:
            yield number, value, entity


def _may_pass(page: str, text_filter: TextFilter) -> bool:
    for words in text_filter:
        if not any(word in page for word in words):
            return False
    return True


def _passing_numbers(first: int, page: str, text_filter: TextFilter) -> list[int]:
    lines = list(enumerate(page.split("\n"), first))
    for words in text_filter:
        passing = []
        for word in words:
            passing += [line for line in lines if word in line[1]]
        lines = passing
    return [number for number, _ in lines]


class StatementIndex:
    def __init__(self, database: Database, model: int) -> None:
        self._database = database
        self._model_key = model
        self._rollbacks = database.rollbacks
        self._generation: str | None = database.value("SELECT generation FROM statement_index WHERE model = ?", model)
        self._page_lock = threading.Lock()
        self.size = 0
        # The numbers of each version that has been asked for, by its key.
        self.versions: dict[int, BitMap] = {}
        # The modules that have been asked for, by their reading ids.
        self.modules: dict[str, Module] = {}
        self._firsts: list[int] = []
        self._pages: OrderedDict[int, list[StatementText]] = OrderedDict()
        self._numbers: dict[StatementText, int] = {}
        # The numbers of the sets of statements from which later ones may be made.
        self._marked: WeakKeyDictionary[Mark, BitMap] = WeakKeyDictionary()
        self._tables: dict[str, FactTable] = {}
        self._reversed: dict[str, FactTable] = {}
        # For each word, how many statements have been searched for it, and the numbers on the pages that hold it.
        self._pages_by_word: dict[str, tuple[int, BitMap]] = {}
        self._unsaved: dict[StatementText, int] = {}
        self._unsaved_pages: dict[int, list[StatementText]] = {}
        self._unsaved_facts: dict[str, list[FactRow]] = defaultdict(list)

    @staticmethod
    def reset(database: Database, model: int, reader: int) -> None:
        """Empties a model's index, to be filled again from its documents."""
        for table in ("statement_index", "statement_page", "fact_block", "module"):
            database.run(f"DELETE FROM {table} WHERE model = ?", model)
        database.run("DELETE FROM snapshot WHERE version IN (SELECT key FROM version WHERE model = ?)", model)
        database.insert("statement_index", model=model, generation=uuid4().hex, reader=reader, size=0)

    def catch_up(self) -> bool:
        """Takes in what was saved since. False if this view of the index is out of date for good."""
        with self._database.reading():
            rows = self._database.rows("SELECT generation, size FROM statement_index WHERE model = ?", self._model_key)
            if not rows or rows[0][0] != self._generation or self._rollbacks != self._database.rollbacks:
                return False
            if rows[0][1] > self.size:
                sql = "SELECT first FROM statement_page WHERE model = ? AND first >= ? ORDER BY first"
                firsts = [first for (first,) in self._database.rows(sql, self._model_key, self.size)]
                for role in list(self._tables):
                    self._learn(role, self._stored_facts(role, self.size, rows[0][1]))
                self._firsts = sorted(self._firsts + firsts)
                self.size = rows[0][1]
        return True

    def _rows(self, sql: str, *values: object) -> list[bytes]:
        with self._database.reading():
            if self._database.value("SELECT generation FROM statement_index WHERE model = ?", self._model_key) != (
                self._generation
            ):
                raise StaleIndexError(f"{self._database.path}: its index was rebuilt meanwhile; open it again")
            return [data for (data,) in self._database.rows(sql, self._model_key, *values)]

    def _damage(self) -> DamageError:
        return DamageError(f"{self._database.path}: its index is damaged; run 'ontotrail-cli reindex'")

    def _page(self, first: int) -> list[StatementText]:
        if first >= _UNSAVED:
            return self._unsaved_pages[first]
        with self._page_lock:
            if page := self._pages.get(first):
                self._pages.move_to_end(first)
                return page
        stored = self._rows("SELECT data FROM statement_page WHERE model = ? AND first = ?", first)
        page = cast(list[StatementText], unpack(stored[0]).decode().split("\n"))
        with self._page_lock:
            self._pages[first] = page
            if len(self._pages) > _CACHED_PAGES:
                self._pages.popitem(last=False)
        return page

    def texts(self, numbers: Iterable[int]) -> list[StatementText]:
        found: list[StatementText] = []
        page: list[StatementText] = []
        first = end = 0
        try:
            for number in numbers:
                if not first <= number < end:
                    firsts = self._firsts
                    first = firsts[bisect_right(firsts, number) - 1]
                    page = self._page(first)
                    end = first + len(page)
                found.append(page[number - first])
        except IndexError:
            raise self._damage() from None
        return found

    def pages_holding(self, wanted: Sequence[bytes]) -> BitMap:
        """Returns the numbers of the unsaved statements, and of those on a page that has any of these bytes."""
        return self._stored_pages_holding(wanted, 0, self.size) | self._unsaved_numbers()

    def pages_with_word(self, word: str) -> BitMap:
        """Does as `pages_holding`, for a word that is asked about at every step of a history. No page is read twice."""
        searched, numbers = self._pages_by_word.get(word, (0, BitMap()))
        size = self.size
        if searched < size:
            numbers = numbers | self._stored_pages_holding([word.encode()], searched, size)
            self._pages_by_word[word] = size, numbers
        return numbers | self._unsaved_numbers()

    def _unsaved_numbers(self) -> BitMap:
        return BitMap(range(_UNSAVED, _UNSAVED + len(self._unsaved)))

    def _stored_pages_holding(self, wanted: Sequence[bytes], start: int, end: int) -> BitMap:
        numbers = BitMap()
        firsts = [first for first in self._firsts if start <= first < end]
        sql = """SELECT data FROM statement_page
                 WHERE model = ? AND first IN (SELECT value FROM json_each(?)) ORDER BY first"""
        for first, packed in zip(firsts, self._rows(sql, json.dumps(firsts)), strict=True):
            page = unpack(packed)
            if any(each in page for each in wanted):
                numbers.add_range(first, first + page.count(b"\n") + 1)
        return numbers

    def changed_texts(self, numbers: BitMap) -> list[StatementText]:
        """A large change takes a few statements from each of many pages. Only those are decoded; no page is kept."""
        if len(numbers) < _LARGE_CHANGE:
            return self.texts(numbers)
        by_page = self._by_page(numbers.to_array())
        unread = [first for first in by_page if first < _UNSAVED and first not in self._pages]
        sparse = [first for first in unread if len(by_page[first]) < PAGE_SIZE // 3]
        sql = """SELECT data FROM statement_page
                 WHERE model = ? AND first IN (SELECT value FROM json_each(?)) ORDER BY first"""
        stored = self._rows(sql, json.dumps(sparse))
        found: list[StatementText] = []
        try:
            packed = dict(zip(sparse, stored, strict=True))
            for first, some in by_page.items():
                if first in packed:
                    lines = io.BytesIO(unpack(packed[first])).readlines()
                    texts = [lines[number - first].rstrip(b"\n").decode() for number in some]
                    found += cast(list[StatementText], texts)
                else:
                    found += self.texts(some)
        except (IndexError, ValueError):
            raise self._damage() from None
        return found

    def _by_page(self, ordered: Sequence[int]) -> dict[int, Sequence[int]]:
        """Splits sorted numbers by the first number of the page that each lies on."""
        firsts = self._firsts
        by_page = {}
        start = 0
        while start < len(ordered):
            next_page = bisect_right(firsts, ordered[start])
            end = len(ordered)
            if next_page < len(firsts):
                end = bisect_left(ordered, firsts[next_page], start)
            by_page[firsts[next_page - 1]] = ordered[start:end]
            start = end
        return by_page

    def numbers_holding(self, filters: Sequence[TextFilter]) -> BitMap:
        """Returns the numbers of the statements that pass any of some filters."""
        found = BitMap()
        first = 0
        for data in self._rows("SELECT data FROM statement_page WHERE model = ? ORDER BY first"):
            page = unpack(data).decode()
            for text_filter in filters:
                if _may_pass(page, text_filter):
                    found.update(_passing_numbers(first, page, text_filter))
            first += page.count("\n") + 1
        return found

    def known_numbers(self, statements: Collection[StatementText]) -> tuple[BitMap, list[StatementText]]:
        """Returns the numbers of the statements that have one, and the others in sorted order."""
        if isinstance(statements, Amended) and statements.index is self:
            known, unknown = self.known_numbers(statements.added)
            return statements.kept | known, unknown
        numbers = self._numbers
        if _are_few(statements, self.size - len(numbers)):
            numbers = self._numbers_beside(statements)
        elif len(numbers) < self.size:
            start = len(numbers)
            numbers.update(zip(self.texts(range(start, self.size)), count(start)))
        found = list(map(numbers.get, statements))
        new = [text for text, number in zip(statements, found, strict=True) if number is None]
        return BitMap([number for number in found if number is not None]), sorted(new)

    def _numbers_beside(self, statements: Collection[StatementText]) -> dict[StatementText, int]:
        """Numbers all that is about the same entities, which spares a few statements from loading every page."""
        wanted = BitMap()
        for entity in {subjects(statement)[0] for statement in statements}:
            wanted |= self.numbers_about(entity)
        wanted.remove_range(self.size, 1 << 32)
        return dict(zip(self.texts(wanted), wanted, strict=True))

    def add(self, statements: Collection[StatementText]) -> BitMap:
        """Numbers statements, storing the new ones. Call it inside a write."""
        step = statements.step if isinstance(statements, Revised) else None
        if step is None:
            return self._add(statements)
        if step.earlier is not None and step.earlier in self._marked:
            gone, _ = self.known_numbers(step.removed)
            numbers = (self._marked[step.earlier] - gone) | self._add(step.added)
            numbers.run_optimize()
        else:
            numbers = self._add(statements)
        self._marked[step.mark] = numbers.copy()
        return numbers

    def _add(self, statements: Collection[StatementText]) -> BitMap:
        with collector_paused():
            numbers, new = self.known_numbers(statements)
            first = self.size
            for start in range(0, len(new), PAGE_SIZE):
                data = pack("\n".join(new[start : start + PAGE_SIZE]).encode())
                self._database.insert("statement_page", model=self._model_key, first=first + start, data=data)
            # Blocks are small so that decoding one never holds the interpreter for long.
            for start in range(0, len(new), _BLOCK_SIZE):
                for role, rows in fact_rows(first + start, new[start : start + _BLOCK_SIZE]).items():
                    data = pack_json(list(zip(*rows, strict=True)))
                    self._database.insert(
                        "fact_block", model=self._model_key, role=role, first=first + start, data=data
                    )
            self._database.run("UPDATE statement_index SET size = ? WHERE model = ?", first + len(new), self._model_key)
            # It must hold the numbers from 0 on without a gap.
            if len(self._numbers) == first:
                self._numbers.update(zip(new, count(first)))
        self.catch_up()
        numbers.add_range(first, first + len(new))
        numbers.run_optimize()
        return numbers

    def add_unsaved(self, statements: Collection[StatementText]) -> BitMap:
        """Numbers the new statements of a working file without writing anything."""
        with self._database.lock:
            new = [text for text in statements if text not in self._unsaved]
            for start in range(0, len(new), _BLOCK_SIZE):
                first, page = _UNSAVED + len(self._unsaved), sorted(new[start : start + _BLOCK_SIZE])
                self._unsaved.update(zip(page, count(first)))
                self._unsaved_pages[first] = page
                self._firsts = [*self._firsts, first]
                for role, rows in fact_rows(first, page).items():
                    self._unsaved_facts[role] += rows
                    if role in self._tables:
                        self._learn(role, rows)
            return BitMap([self._unsaved[text] for text in statements])

    def stored_facts(self, role: str) -> list[FactRow]:
        return self._stored_facts(role, 0, self.size)

    def _stored_facts(self, role: str, start: int, end: int) -> list[FactRow]:
        sql = "SELECT data FROM fact_block WHERE model = ? AND role = ? AND first >= ? AND first < ? ORDER BY first"
        rows: list[FactRow] = []
        for data in self._rows(sql, role, start, end):
            rows.extend(zip(*unpack_json(data), strict=True))
        return rows

    def _learn(self, role: str, rows: list[FactRow]) -> None:
        _file_under(self._tables[role], rows)
        if role in self._reversed:
            _file_under(self._reversed[role], ((number, value, entity) for number, entity, value in rows))

    def by_entity(self, role: str) -> FactTable:
        if role not in self._tables:
            with self._database.lock, collector_paused():
                if role not in self._tables:
                    table: FactTable = {}
                    _file_under(table, self.stored_facts(role) + self._unsaved_facts[role])
                    self._tables[role] = table
        return self._tables[role]

    def by_value(self, role: str) -> FactTable:
        if role not in self._reversed:
            with self._database.lock, collector_paused():
                if role not in self._reversed:
                    table: FactTable = {}
                    _file_under(table, _reversed_rows(self.by_entity(role)))
                    self._reversed[role] = table
        return self._reversed[role]

    def numbers_about(self, entity: Iri) -> BitMap:
        """Every statement about an entity, in any version."""
        numbers = BitMap()
        for first, length in self.by_entity(SUBJECT).get(entity, ()):
            numbers.add_range(first, first + int(length))
        return numbers
