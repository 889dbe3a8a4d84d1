"""A project's own checks: the answers that a query gives on the new side, and did not on the old."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from ..errors import QueryError
from ..model.facts import UNNAMED_ONTOLOGY
from ..model.terms import iri, iri_value, is_blank, is_iri, lexical
from ..model.types import Iri, Term
from ..phrases import shortened
from .faults import Fault, Gap
from .plan import BothAnswers
from .scope import Scope
from .settings import OwnCheck

Row = Sequence[Term | None]
_Identity = tuple[str | None, ...]
_IRI_IN_A_TEXT = re.compile(r'(?:\w+://|urn:)[^\s<>"\\]*[^\s<>"\\.,;:)]')


def own_faults(scope: Scope) -> Iterator[Fault]:
    """Runs the queries of both sides' settings. A fault that two of them find has the graver level."""
    seen = set()
    asked = scope.plan.ask(scope.renames.moves)
    failed = {each.check for each in asked if each.is_of_new_side and isinstance(each.answers, QueryError)}
    for check, _, answers in sorted(asked, key=lambda each: each.check.level.rank):
        if isinstance(answers, QueryError):
            scope.gaps.append(Gap(f"the check {check.name} did not run: {answers}", check in failed))
            continue
        for row in _new_rows(answers, scope.renames.forward):
            key = (check.name, _identity(row))
            if key not in seen:
                seen.add(key)
                yield _fault(scope, check, answers.variables, row)


def _identity(row: Row, renamed: Callable[[Iri], Iri] = lambda term: term) -> _Identity:
    """A blank node has another label on each side."""
    return tuple(renamed(term) if is_iri(term) else _unless_blank(term) for term in row)


def _unless_blank(term: Term | None) -> Term | None:
    return None if is_blank(term) else term


def _new_rows(answers: BothAnswers, renamed: Callable[[Iri], Iri]) -> Iterator[Row]:
    before = Counter(_identity(row, renamed) for row in set(map(tuple, answers.old)))
    unmatched = list(_not_among(before, dict.fromkeys(map(tuple, answers.new))))
    # A query may have made a text of an IRI, as with STR.
    respelt = Counter(_with_texts_renamed(identity, renamed) for identity in before.elements())
    return _not_among(respelt, unmatched)


def _not_among(identities: Counter[_Identity], rows: Iterable[Row]) -> Iterator[Row]:
    """Uses up one of the identities for each row that has it."""
    for row in rows:
        identities[_identity(row)] -= 1
        if identities[_identity(row)] < 0:
            yield row


def _with_texts_renamed(identity: _Identity, renamed: Callable[[Iri], Iri]) -> _Identity:
    def respell(match: re.Match[str]) -> str:
        return iri_value(renamed(iri(match[0])))

    return tuple(term and _IRI_IN_A_TEXT.sub(respell, term) for term in identity)


def _fault(scope: Scope, check: OwnCheck, variables: Sequence[str], row: Row) -> Fault:
    """The term at fault is that of `?entity`, as in ROBOT, or else the first in the row."""
    bound = {variable: term for variable, term in zip(variables, row, strict=True) if term and not is_blank(term)}
    entity = UNNAMED_ONTOLOGY
    for variable in ("entity", *variables):
        if is_iri(term := bound.get(variable)):
            entity = term
            del bound[variable]
            break
    details = [scope.names(term) if is_iri(term) else f"“{shortened(lexical(term))}”" for term in bound.values()]
    message = f"{check.message}: {', '.join(details)}" if details else check.message
    return Fault(check.level, check.name, entity, message)
