"""Parses a piece of Manchester syntax whose names are those of a draft."""

from __future__ import annotations

import re

from ..errors import EditError, ReadError
from ..model import vocabulary as v
from ..model.axioms import Arg, Construct
from ..model.facts import Kind
from ..model.terms import iri_value, is_iri
from ..model.types import Iri, StatementText, Term
from ..syntax.owl.functional_text import QUOTED
from ..syntax.owl.grammar import GrammarError, entities
from ..syntax.owl.manchester_reader import FrameParser
from .draft import Draft, name_of
from .entity_types import EntityType

# Literals and IRIs are matched too, so that quotes inside them are passed over.
_QUOTED_LABEL = re.compile(rf"{QUOTED}|<[^<>\s]*>|('[^']+')")
_TYPE_WORDS = {entity_type.value for entity_type in EntityType}


def parse_section(draft: Draft, entity: Iri, entity_type: EntityType, section: str, text: str) -> list[StatementText]:
    """Returns the statements for what follows a keyword, such as SubClassOf, in the entity's frame."""
    parser = _Parser(draft, text)
    try:
        return parser.statements(parser.axioms(entity, entity_type, section))
    except ReadError as error:
        raise _explained(error, text) from None


def parse_value(draft: Draft, text: str) -> Term:
    """Returns the literal or the IRI that is the value of an annotation."""
    parser = _Parser(draft, text)
    try:
        value = parser.value()
        parser.require_end()
    except ReadError as error:
        raise _explained(error, text) from None
    return value


def _explained(error: ReadError, text: str) -> EditError:
    return EditError(f"in {text!r}: {error.cause.removeprefix('the file is cut off: ')}")


class _Parser(FrameParser):
    def __init__(self, draft: Draft, text: str) -> None:
        self._draft = draft
        super().__init__(_QUOTED_LABEL.sub(self._label_as_iri, text), v.DEFAULT_BASE)

    def _label_as_iri(self, match: re.Match[str]) -> str:
        if match[1]:
            return name_of(self._draft.lookup(match[1]))
        return match[0]

    def name(self) -> Iri:
        if not self.is_name():
            raise self.unexpected("a name")
        token = self.take()
        return self._draft.lookup.spelled_out(token) or self._draft.lookup(token)

    def is_data_property(self, arg: Arg) -> bool:
        return is_iri(arg) and Kind.DATA_PROPERTY in self._draft.kinds(arg)

    def is_object_property(self, arg: Arg) -> bool:
        return not isinstance(arg, str) or Kind.OBJECT_PROPERTY in self._draft.kinds(Iri(arg))

    def require_end(self) -> None:
        if self.peek():
            raise self.unexpected("nothing more")

    def axioms(self, entity: Iri, entity_type: EntityType, section: str) -> list[Construct]:
        lists, singles = self.sections(entity_type, entity)
        keyword = f"{section}:"
        if keyword in lists:
            axioms = self.separated(lists[keyword])
        elif keyword in singles:
            axioms = [singles[keyword]()]
        else:
            choices = [known.removesuffix(":") for known in (*lists, *singles) if known != "Annotations:"]
            raise EditError(f"{entity_type.noun} has no {section}; it has {', '.join(choices)}")
        self.require_end()
        return axioms

    def statements(self, axioms: list[Construct]) -> list[StatementText]:
        for axiom in axioms:
            self._check_entities(axiom)
            self.document.mapper.axiom(axiom)
        return sorted(self.document.graph.statements())

    def _check_entities(self, axiom: Construct) -> None:
        try:
            used = list(entities(axiom))
        except GrammarError as error:
            raise EditError(f"this is no axiom of OWL: {error}") from None
        for term, sort in used:
            if not is_iri(term) or sort.value not in _TYPE_WORDS:
                continue
            # A term of another ontology may be used undeclared, but one of this is more likely a slip.
            if iri_value(term).startswith(self._draft.lookup.namespace):
                self._draft.entity(name_of(term))
            self._draft.require_type(term, EntityType(sort))
