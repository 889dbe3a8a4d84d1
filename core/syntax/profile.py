"""Warns of punning, and of statements that use OWL's vocabulary outside OWL 2 DL."""

from ..model import vocabulary as v
from ..model.accessors import mentions
from ..model.axioms import axiom_of, is_reserved
from ..model.facts import GROUP_NAMES, Kind, subjects
from ..model.names import Prefixes
from ..model.screening import has_owl_predicate_or_type, owl_usage
from ..model.statement import Statement, parse
from ..model.terms import iri_value, local_name
from ..model.types import Iri, StatementText
from .reading import LineFinder, Problem, Reading

_PROPERTIES = {Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY, Kind.ANNOTATION_PROPERTY}
# Statements with these are no axioms, and are sound all the same.
_EXEMPT = (v.ONTOLOGY, v.IMPORTS, v.VERSION_IRI, v.owl("DeprecatedClass"), v.owl("DeprecatedProperty"))


def profile_problems(reading: Reading, text: bytes) -> list[Problem]:
    """Returns the warnings, each with the line in `text` of the entity that it concerns."""
    declared, doubtful = owl_usage(reading.statements)
    faults = set()
    for entity, kinds in declared.items():
        if len(set(kinds)) > 1:
            faults.add((entity, _punning(set(kinds))))
    for statement in doubtful:
        if fault := _outside_dl(statement, declared):
            faults.add((subjects(statement)[0], fault))

    prefixes = Prefixes(reading.prefixes)
    lines = LineFinder(text)
    problems = []
    for entity, fault in sorted(faults):
        name = GROUP_NAMES.get(entity) or prefixes.shorten(entity)
        problems.append(Problem(_line_of(entity, prefixes, lines), f"{name} {fault}"))
    return problems


def _punning(kinds: set[Kind]) -> str:
    names = " and as ".join(sorted(kinds))
    if len(kinds & _PROPERTIES) > 1 or {Kind.CLASS, Kind.DATATYPE} <= kinds:
        return f"is declared as {names} (punning, which OWL 2 DL forbids for these kinds)"
    return f"is declared as {names} (punning)"


def _outside_dl(text: StatementText, declared: dict[Iri, list[Kind]]) -> str | None:
    """Says how a statement is outside OWL 2 DL, if it is."""
    if any(mentions(text, term) for term in _EXEMPT):
        return None
    statement = parse(text)
    if axiom_of(statement, lambda entity: declared.get(entity, ())) is not None:
        if _redefines_built_in(statement):
            return "is built in, and to redefine it is OWL Full"
        return None
    if statement.subject is None or not has_owl_predicate_or_type(text):
        return None
    what = f"{local_name(statement.pair.predicate)} statement" if statement.pair else "structure"
    return f"has a {what} that is no axiom of OWL 2 DL; it is kept and shown as triples"


def _redefines_built_in(statement: Statement) -> bool:
    subject = statement.subject
    if not isinstance(subject, str) or statement.pair is None or subject in (v.THING, v.owl("Nothing")):
        return False
    return is_reserved(subject) and statement.pair.predicate in (v.SUBCLASS_OF, v.DOMAIN, v.RANGE)


def _line_of(entity: Iri, prefixes: Prefixes, lines: LineFinder) -> int | None:
    """Finds where the entity is described, or else first named."""
    if entity in GROUP_NAMES:
        return None
    iri = iri_value(entity)
    short = prefixes.shorten(entity)
    local = local_name(entity)
    if line := lines.line_of(f'about="{iri}"', f'about="#{local}"', f'ID="{local}"', f"id: {short}\n", f": {short}\n"):
        return line
    # These spellings begin with the end of the line before.
    if line := lines.line_of(f"\n{short} ", f"\n{short}\n", f"\n:{local} ", f"\n{entity}"):
        return line + 1
    return lines.line_of(iri, short, local)
