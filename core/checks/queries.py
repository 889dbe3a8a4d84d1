"""A project's own checks: the answers that a query gives on the new side, and did not on the old."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from ..errors import QueryError
from ..model.facts import UNNAMED_ONTOLOGY
from ..model.terms import is_blank, is_iri, lexical
from ..model.types import Iri, Term
from ..phrases import shortened
from .faults import Fault, Gap
from .plan import BothAnswers
from .scope import Scope
from .settings import OwnCheck

Row = Sequence[Term | None]


def own_faults(scope: Scope, renamed: Callable[[Iri], Iri]) -> Iterator[Fault]:
    """Runs the queries of both sides' settings. A fault that two of them find has the graver level."""
    plan = scope.plan
    if plan.ask is None:
        return
    checks = dict.fromkeys([*plan.old.queries, *plan.new.queries])
    seen = set()
    for check in sorted(checks, key=lambda check: check.level.rank):
        try:
            answers = plan.ask(check.query)
        except QueryError as error:
            scope.gaps.append(Gap(f"the check {check.name} did not run: {error}", check in plan.new.queries))
            continue
        for row in _new_rows(answers, renamed):
            key = (check.name, _identity(row))
            if key not in seen:
                seen.add(key)
                yield _fault(scope, check, answers.variables, row)


def _identity(row: Row, renamed: Callable[[Iri], Iri] = lambda term: term) -> tuple[str | None, ...]:
    """A blank node has another label on each side."""
    return tuple(renamed(term) if is_iri(term) else _unless_blank(term) for term in row)


def _unless_blank(term: Term | None) -> Term | None:
    return None if is_blank(term) else term


def _new_rows(answers: BothAnswers, renamed: Callable[[Iri], Iri]) -> Iterator[Row]:
    before = Counter(_identity(row, renamed) for row in set(map(tuple, answers.old)))
    for row in dict.fromkeys(map(tuple, answers.new)):
        before[_identity(row)] -= 1
        if before[_identity(row)] < 0:
            yield row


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
