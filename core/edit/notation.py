"""Reads axioms, expressions and annotations as a user gives them: in Manchester syntax, or as `subClassOf(Person)`."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..errors import EditError
from ..model import vocabulary as v
from ..model.entity_statements import stated
from ..model.statement import Pair
from ..model.terms import is_iri
from ..model.types import Iri, StatementText, Term
from .axiom_parser import parse_section, parse_value
from .draft import Draft, name_of
from .entity_types import EntityType
from .keywords import CONNECTIVES, RESTRICTIONS, characteristic_for, normalized, section_for

# A word that may have a prefix, and may have arguments in brackets.
_CALL = re.compile(r"\s*(?:\w+:)?(\w+)\s*(?:\((.*)\))?\s*", re.DOTALL)
_KEYWORD_AND_REST = re.compile(r"\s*(\w+)(?::|\s)\s*(.*)", re.DOTALL)
_LEADING_NAME = re.compile(r"\s*('[^']+'|[^\s,(]+?):?[\s,]+(?=\S)")
_CONNECTIVE = re.compile(r"(?:and|or|o)\b")
_QUOTED_NAME = re.compile(r"""["“”]([^"“”']*)["“”](?![@^])""")
_HOLDS_LITERALS = re.compile(r"\bvalue\b|[\[{]")
# A property, and its value after a space, an equals sign or an opening bracket.
_ANNOTATION = re.compile(
    r"\s*(?:Annotations:\s)?\s*('[^']+'|<[^<>]*>|[^\s(=\"“]+?)(?::?\s+|\s*=\s*|\((?=.*\)\s*$)|\s*$)(.*)", re.DOTALL
)


class ExactStatement(str):
    """A statement itself, given where a primitive takes the words for one."""


class _Section(NamedTuple):
    """A part of an entity's frame in Manchester syntax."""

    keyword: str
    text: str


def axiom_statements(draft: Draft, entity: Iri, entity_type: EntityType, text: str) -> list[StatementText]:
    """Returns the statements for an axiom on an entity."""
    if isinstance(text, ExactStatement):
        return [StatementText(str(text))]
    section = _section_of(draft, entity, text) or _section_of(draft, entity, _without_entity(draft, entity, text))
    if section is None:
        raise EditError(f"{text!r} is no axiom; write it as in 'SubClassOf: Person' or 'subClassOf(Person)'")
    return parse_section(draft, entity, entity_type, section.keyword, section.text)


def key_statements(draft: Draft, entity: Iri, text: str) -> list[StatementText]:
    """Returns the statements for a key, which may be a bare list of properties."""
    section = _section_of(draft, entity, text) or _Section("HasKey", _unquote_names(text).strip("() "))
    if section.keyword != "HasKey":
        raise EditError(f"{text!r} is no key; list its properties, as in 'hasKey(name, born)'")
    return parse_section(draft, entity, EntityType.CLASS, section.keyword, section.text)


def expression_statements(draft: Draft, entity: Iri, entity_type: EntityType, text: str) -> list[StatementText]:
    """Returns the statements for an expression.

    On a class it is a superclass, or in the form `unionOf(A, B)` a definition. On a property it restricts the domain.
    """
    if isinstance(text, ExactStatement) or _section_of(draft, entity, text):
        return axiom_statements(draft, entity, entity_type, text)
    word = ""
    arguments = ""
    if call := _CALL.fullmatch(text):
        word = normalized(call[1])
        arguments = call[2] or ""
    if word == "hasvalue" and entity_type is EntityType.DATA_PROPERTY:
        arguments = _straighten_quotes(arguments)
    else:
        arguments = _unquote_names(arguments)

    if entity_type is EntityType.CLASS:
        section = _class_expression(word, arguments, text)
        return parse_section(draft, entity, entity_type, section.keyword, section.text)
    if word == "hasvalue":
        text = f"value {arguments}"
    elif word in RESTRICTIONS:
        text = f"{RESTRICTIONS[word]} {arguments.replace(',', ' ')}"
    return _restrictions_on_domains(draft, entity, text)


def read_annotation(draft: Draft, text: str) -> tuple[Iri, Term | None]:
    """Returns the property of an annotation, and its value if one is given."""
    match = _ANNOTATION.fullmatch(text)
    if match is None:
        raise EditError(f"{text!r} is no annotation; write it as in 'rdfs:label \"Goat\"@en'")
    name = match[1]
    property_ = draft.lookup.spelled_out(name) or draft.lookup.find(name) or draft.new_iri(name)
    draft.require_type(property_, EntityType.ANNOTATION_PROPERTY)
    value = match[2].strip()
    if text[match.start(2) - 1] == "(":
        value = value.removesuffix(")")
    if not value:
        return property_, None
    return property_, parse_value(draft, _straighten_quotes(value))


def read_annotation_with_value(draft: Draft, text: str) -> Pair:
    property_, value = read_annotation(draft, text)
    if value is None:
        raise EditError(f"the annotation {text!r} has no value")
    return Pair(property_, value)


def _class_expression(word: str, arguments: str, text: str) -> _Section:
    parts = arguments.split(",")
    if word == "hasself" or (word in RESTRICTIONS and len(parts) > 1):
        return _Section("SubClassOf", " ".join([parts[0], RESTRICTIONS[word], *parts[1:]]))
    if word == "complementof":
        return _Section("EquivalentTo", f"not ({arguments})")
    if word == "oneof":
        return _Section("EquivalentTo", f"{{{arguments}}}")
    if word in CONNECTIVES:
        return _Section("EquivalentTo", CONNECTIVES[word].join(parts))
    return _Section("SubClassOf", _straighten_quotes(text))


def _restrictions_on_domains(draft: Draft, property_: Iri, text: str) -> list[StatementText]:
    domains = list(filter(is_iri, stated(draft, property_, v.DOMAIN)))
    if not domains:
        raise EditError(
            f"{draft.name(property_)} has no class as its domain to restrict; put the expression on a class"
        )
    restriction = f"{name_of(property_)} {_straighten_quotes(_without_entity(draft, property_, text))}"
    statements = []
    for domain in domains:
        statements += parse_section(draft, domain, EntityType.CLASS, "SubClassOf", restriction)
    return statements


def _section_of(draft: Draft, entity: Iri, text: str) -> _Section | None:
    """Translates an axiom to Manchester syntax, or returns None if it starts with no keyword."""
    if call := _CALL.fullmatch(text):
        if characteristic := characteristic_for(call[1]):
            return _Section("Characteristics", characteristic)
        keyword = section_for(call[1])
        if keyword and call[2] and text[call.end(1)] == "(":
            return _section_of_call(draft, entity, keyword, call[2])
    match = _KEYWORD_AND_REST.fullmatch(text)
    if match and (keyword := section_for(match[1])):
        return _Section(keyword, _straighten_quotes(match[2]))
    return None


def _section_of_call(draft: Draft, entity: Iri, keyword: str, arguments: str) -> _Section:
    if keyword != "Facts" and not _HOLDS_LITERALS.search(arguments):
        arguments = _unquote_names(arguments)
    if keyword != "HasKey":
        arguments = _without_entity(draft, entity, arguments)
    if keyword == "SubPropertyChain":
        arguments = arguments.replace(",", " o ")
    return _Section(keyword, arguments)


def _without_entity(draft: Draft, entity: Iri, text: str) -> str:
    """Drops the name of the entity from the start of an axiom on it, unless the name opens an expression."""
    match = _LEADING_NAME.match(text)
    if match is None or section_for(match[1]):
        return text
    rest = text[match.end() :]
    if _CONNECTIVE.match(rest) or draft.lookup.find(match[1]) != entity:
        return text
    return rest


def _straighten_quotes(text: str) -> str:
    """Replaces the outermost curly quotes, which are typesetting unless they stand inside straight ones."""
    start = text.find("“")
    end = text.rfind("”")
    if '"' in text or not 0 <= start < end:
        return text
    return f'{text[:start]}"{text[start + 1 : end]}"{text[end + 1 :]}'


def _unquote_names(text: str) -> str:
    """Turns "Person" into Person, and "billy goat" into the label 'billy goat'."""

    def unquoted(match: re.Match[str]) -> str:
        return f"'{match[1]}'" if " " in match[1] else match[1]

    return _QUOTED_NAME.sub(unquoted, text)
