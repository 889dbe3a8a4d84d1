"""Quick looks at the texts of all of a document's statements, which spare most of them from being parsed."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from . import vocabulary as v
from .axioms import DECLARATIONS
from .facts import TYPE_KINDS, Kind
from .types import Iri, StatementText, split_terms

_OWL_TERM = f" <{v.owl.iri}"
_OWL_PREDICATE_OR_TYPE = re.compile(rf"(?:^\S+|\[|;|{v.TYPE}){_OWL_TERM}")
# By far the commonest uses of OWL's vocabulary, and always sound.
_SOME = rf"\[ {v.TYPE} {v.RESTRICTION} ; {v.ON_PROPERTY} <\S+ ; {v.owl('someValuesFrom')} <\S+ \]"
_EXISTENTIAL = re.compile(
    rf"\S+ (?:{v.SUBCLASS_OF} {_SOME}"
    rf"|{v.EQUIVALENT_CLASS} \[ {v.TYPE} {v.CLASS} ; {v.INTERSECTION_OF} "
    rf"\( <(?!http://www.w3.org/)\S+(?: {_SOME})+ \) \])"
)


class OwlUsage(NamedTuple):
    """How a document uses OWL's vocabulary."""

    declared: dict[Iri, list[Kind]]
    # The statements that need a closer look to tell whether they are OWL 2 DL.
    doubtful: list[StatementText]


def owl_usage(statements: Iterable[StatementText]) -> OwlUsage:
    declared: dict[Iri, list[Kind]] = defaultdict(list)
    doubtful = []
    # The comprehension sees every statement of a large file, and is faster than a test in the loop.
    for statement in [statement for statement in statements if _OWL_TERM in statement]:
        subject, predicate, rest = split_terms(statement, " ", 2)
        if predicate == v.TYPE and subject[0] == "<" and (kind := split_terms(rest, " ", 1)[0]) in DECLARATIONS:
            declared[subject].append(TYPE_KINDS[kind])
        elif predicate not in v.BUILT_IN_ANNOTATIONS and not _EXISTENTIAL.fullmatch(statement):
            doubtful.append(statement)
    return OwlUsage(declared, doubtful)


def has_owl_predicate_or_type(statement: StatementText) -> bool:
    return bool(_OWL_PREDICATE_OR_TYPE.search(statement))


def may_have_blank_nodes(statement: StatementText) -> bool:
    """False is certain, but for the cells of a list. True may come of a bracket in a literal."""
    return statement[0] != "<" or "[ " in statement


def with_subject_and_predicate(
    statements: Iterable[StatementText], subject: Iri, predicate: Iri
) -> list[StatementText]:
    start = f"{subject} {predicate} "
    return [statement for statement in statements if statement.startswith(start)]
