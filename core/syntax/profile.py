"""Warns of punning, and of statements that use OWL's vocabulary outside OWL 2 DL."""

import re
from collections import defaultdict

from ..model import vocabulary as v
from ..model.axioms import DECLARATIONS, axiom_of, is_reserved
from ..model.facts import GROUP_NAMES, TYPE_KINDS, Kind, first_term, subjects
from ..model.names import Prefixes
from ..model.statement import parse
from ..model.terms import iri_value, local_name
from .reading import LineFinder, Problem, Reading

_PROPERTIES = {Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.ANNOTATION_PROPERTY}
_OWL_START = f" <{v.owl.iri}"
# By far the commonest uses of OWL's vocabulary, and always sound.
_SOME = rf"\[ {v.TYPE} {v.RESTRICTION} ; {v.ON_PROPERTY} <\S+ ; {v.owl('someValuesFrom')} <\S+ \]"
_EXISTENTIAL = re.compile(
    rf"\S+ (?:{v.SUBCLASS_OF} {_SOME}"
    rf"|{v.EQUIVALENT_CLASS} \[ {v.TYPE} {v.CLASS} ; {v.INTERSECTION_OF} "
    rf"\( <(?!http://www.w3.org/)\S+(?: {_SOME})+ \) \])"
)
_OF_THE_HEADER = (v.ONTOLOGY, v.IMPORTS, v.VERSION_IRI, v.owl("DeprecatedClass"), v.owl("DeprecatedProperty"))


def profile_problems(reading: Reading, text: bytes) -> list[Problem]:
    kinds: dict[str, list[Kind]] = defaultdict(list)
    doubtful = []
    for statement in [statement for statement in reading.statements if _OWL_START in statement]:
        subject, predicate, rest = statement.split(" ", 2)
        if predicate == v.TYPE and subject[0] == "<" and (kind := first_term(rest)) in DECLARATIONS:
            kinds[subject].append(TYPE_KINDS[kind])
        elif predicate not in v.BUILT_IN_ANNOTATIONS and not _EXISTENTIAL.fullmatch(statement):
            doubtful.append(statement)
    found = [(entity, _punning(set(several))) for entity, several in kinds.items() if len(set(several)) > 1]
    for statement in doubtful:
        if fault := _outside_dl(statement, kinds):
            found.append((subjects(statement)[0], fault))
    prefixes, lines = Prefixes(reading.prefixes), LineFinder(text)
    return [
        Problem(_line_of(entity, prefixes, lines), f"{GROUP_NAMES.get(entity) or prefixes.shorten(entity)} {fault}")
        for entity, fault in sorted(set(found))
    ]


def _punning(kinds: set[Kind]) -> str:
    is_illegal = len(kinds & _PROPERTIES) > 1 or {Kind.CLASS, Kind.DATATYPE} <= kinds
    names = " and as ".join(sorted(kinds))
    return f"is declared as {names} (punning{', which OWL 2 DL forbids for these kinds' * is_illegal})"


def _outside_dl(text: str, kinds: dict[str, list[Kind]]) -> str | None:
    statement = parse(text)
    if any(term in text for term in _OF_THE_HEADER):
        return None
    if axiom_of(statement, lambda entity: kinds.get(entity, ())) is None:
        if statement.subject is None or not re.search(f"(?:^\\S+|\\[|;|{v.TYPE}){_OWL_START}", text):
            return None
        what = f"{local_name(statement.pair.predicate)} statement" if statement.pair else "structure"
        return f"has a {what} that is no axiom of OWL 2 DL; it is kept and shown as triples"
    subject, pair = statement.subject, statement.pair
    if (
        isinstance(subject, str)
        and pair
        and is_reserved(subject)
        and pair.predicate in (v.SUBCLASS_OF, v.DOMAIN, v.RANGE)
    ):
        return None if subject in (v.THING, v.owl("Nothing")) else "is built in, and to redefine it is OWL Full"
    return None


def _line_of(entity: str, prefixes: Prefixes, lines: LineFinder) -> int | None:
    """Where the entity is described, or else first named."""
    if entity in GROUP_NAMES:
        return None
    iri, short, local = iri_value(entity), prefixes.shorten(entity), local_name(entity)
    describing = (f'about="{iri}"', f'about="#{local}"', f'ID="{local}"', f"id: {short}\n", f": {short}\n")
    line = lines.line_of(*describing)
    if line is None and (before := lines.line_of(f"\n{short} ", f"\n{short}\n", f"\n:{local} ", f"\n{entity}")):
        return before + 1
    return line or lines.line_of(iri, short, local)
