"""Axioms, expressions and annotations as a user gives them: in Manchester syntax, or as in τOWL."""

from __future__ import annotations

import re

from ..errors import EditError, ReadError
from ..model import vocabulary as v
from ..model.axioms import Arg, Construct, axiom_of
from ..model.facts import Kind
from ..model.lookup import Lookup
from ..model.manchester import Manchester
from ..model.statement import Anonymous, Pair, parse
from ..model.terms import iri_value, is_iri
from ..syntax.owl.functional_text import QUOTED, term_text
from ..syntax.owl.grammar import GrammarError, entities
from ..syntax.owl.manchester_reader import FrameParser
from ..towl.targets import stated
from .draft import Draft, EntityType

_CALL = re.compile(r"\s*(?:\w+:)?(\w+)\s*(?:\((.*)\))?\s*", re.S)
_QUOTED_NAME = re.compile(rf"{QUOTED}|<[^<>\s]*>|('[^']+')")
_SECTIONS = {
    "SubClassOf": "subclassof",
    "SuperClassOf": "superclassof",
    "EquivalentTo": "equivalentto equivalentclass equivalentclasses equivalentproperty equivalentproperties",
    "DisjointWith": "disjointwith disjointclasses propertydisjointwith disjointproperties",
    "DisjointUnionOf": "disjointunionof disjointunion",
    "HasKey": "haskey key",
    "SubPropertyOf": "subpropertyof",
    "InverseOf": "inverseof inverseproperties",
    "Domain": "domain propertydomain",
    "Range": "range propertyrange",
    "SubPropertyChain": "subpropertychain propertychain propertychainaxiom",
    "Characteristics": "characteristics",
    "Types": "types type",
    "Facts": "facts",
    "SameAs": "sameas",
    "DifferentFrom": "differentfrom",
}
_KEYWORDS = {word: section for section, words in _SECTIONS.items() for word in words.split()}
_CHARACTERISTICS = {f"{name}{end}".lower(): name for name in v.CHARACTERISTICS.values() for end in ("", "Property")}
_RESTRICTIONS = {
    **{f"min{word}cardinality": "min" for word in ("", "qualified")},
    **{f"max{word}cardinality": "max" for word in ("", "qualified")},
    **{f"{word}cardinality": "exactly" for word in ("", "exact", "qualified")},
    "somevaluesfrom": "some",
    "allvaluesfrom": "only",
    "hasvalue": "value",
    "hasself": "Self",
}
_CONNECTIVES = {"unionof": " or ", "intersectionof": " and "}


class Held(str):
    """A statement itself, where a primitive takes the words for one."""


class _Parser(FrameParser):
    def __init__(self, draft: Draft, text: str) -> None:
        def spelled(match: re.Match[str]) -> str:
            return f"<{iri_value(draft.lookup(match[1]))}>" if match[1] else match[0]

        self._draft = draft
        super().__init__(_QUOTED_NAME.sub(spelled, text), v.DEFAULT_BASE)

    def name(self) -> str:
        if not self.is_name():
            raise self.unexpected("a name")
        token = self.take()
        return self._draft.lookup.spelled_out(token) or self._draft.lookup(token)

    def is_data_property(self, arg: Arg) -> bool:
        return isinstance(arg, str) and Kind.DATA_PROPERTY in self._draft.kinds(arg)

    def is_object_property(self, arg: Arg) -> bool:
        return not isinstance(arg, str) or Kind.OBJECT_PROPERTY in self._draft.kinds(arg)

    def finish(self) -> None:
        if self.peek():
            raise self.unexpected("nothing more")

    def axioms(self, entity: str, type_: EntityType, section: str) -> list[Construct]:
        lists, singles = self._sections(type_, entity)
        keyword = f"{section}:"
        if keyword not in lists and keyword not in singles:
            choices = ", ".join(each[:-1] for each in (*lists, *singles) if each != "Annotations:")
            raise EditError(f"{type_.noun} has no {section}; it has {choices}")
        found = self.separated(lists[keyword]) if keyword in lists else [singles[keyword]()]
        self.finish()
        return found

    def statements(self, axioms: list[Construct]) -> list[str]:
        for axiom in axioms:
            try:
                used = list(entities(axiom))
            except GrammarError as error:
                raise EditError(f"this is no axiom of OWL: {error}") from None
            for term, sort in used:
                if is_iri(term) and sort.value in list(map(str, EntityType)):
                    # A term of another ontology may be used undeclared, but one of this is more likely a slip.
                    if term.startswith(self._draft.lookup.namespace, 1):
                        self._draft.entity(f"<{iri_value(term)}>")
                    self._draft.require_type(term, EntityType(sort))
            self.document.mapper.axiom(axiom)
        return sorted(self.document.graph.statements())


def _explained(error: ReadError, text: str) -> EditError:
    return EditError(f"in {text!r}: {error.cause.removeprefix('the file is cut off: ')}")


def _straight(text: str) -> str:
    """Curly quotes are typesetting, unless they stand inside straight ones."""
    start, end = text.find("“"), text.rfind("”")
    return text if '"' in text or not 0 <= start < end else f'{text[:start]}"{text[start + 1 : end]}"{text[end + 1 :]}'


def _names_bare(text: str) -> str:
    def name(match: re.Match[str]) -> str:
        return f"'{match[1]}'" if " " in match[1] else match[1]

    return re.sub(r"""["“”]([^"“”']*)["“”](?![@^])""", name, text)


def _general(word: str) -> str:
    return re.sub("object|data(?:type)?|annotation", "", word.lower())


def _without_entity(draft: Draft, entity: str, text: str) -> str:
    """An axiom may start with the entity that it is on."""
    match = re.match(r"\s*('[^']+'|[^\s,(]+?):?[\s,]+(?=\S)", text)
    is_subject = match and _general(match[1]) not in _KEYWORDS and not re.match(r"(?:and|or|o)\b", text[match.end() :])
    return text[match.end() :] if match and is_subject and draft.lookup.find(match[1]) == entity else text


def _section_of(draft: Draft, entity: str, text: str) -> tuple[str, str] | None:
    """The keyword and the rest, in Manchester syntax."""
    call = _CALL.fullmatch(text)
    word = _general(call[1]) if call else ""
    if word in _CHARACTERISTICS:
        return "Characteristics", _CHARACTERISTICS[word]
    if call and word in _KEYWORDS and call[2] and text[call.end(1)] == "(":
        inside = call[2] if re.search(r"\bvalue\b|[\[{]", call[2]) or word == "facts" else _names_bare(call[2])
        rest = inside if _KEYWORDS[word] == "HasKey" else _without_entity(draft, entity, inside)
        return _KEYWORDS[word], rest.replace(",", " o ") if _KEYWORDS[word] == "SubPropertyChain" else rest
    if (match := re.fullmatch(r"\s*(\w+)(?::|\s)\s*(.*)", text, re.S)) and _general(match[1]) in _KEYWORDS:
        return _KEYWORDS[_general(match[1])], _straight(match[2])
    return None


def _parsed(draft: Draft, entity: str, type_: EntityType, section: str, text: str) -> list[str]:
    parser = _Parser(draft, text)
    try:
        return parser.statements(parser.axioms(entity, type_, section))
    except ReadError as error:
        raise _explained(error, text) from None


def axiom_statements(draft: Draft, entity: str, type_: EntityType, text: str) -> list[str]:
    if isinstance(text, Held):
        return [str(text)]
    found = _section_of(draft, entity, text) or _section_of(draft, entity, _without_entity(draft, entity, text))
    if found is None:
        raise EditError(f"{text!r} is no axiom; write it as in 'SubClassOf: Person' or 'subClassOf(Person)'")
    return _parsed(draft, entity, type_, *found)


def key_statements(draft: Draft, entity: str, text: str) -> list[str]:
    section, rest = _section_of(draft, entity, text) or ("HasKey", _names_bare(text).strip("() "))
    if section != "HasKey":
        raise EditError(f"{text!r} is no key; list its properties, as in 'hasKey(name, born)'")
    return _parsed(draft, entity, EntityType.CLASS, section, rest)


def expression_statements(draft: Draft, entity: str, type_: EntityType, text: str) -> list[str]:
    """On a class it is a superclass, or in the paper's notation a definition. On a property it restricts the domain."""
    if isinstance(text, Held) or _section_of(draft, entity, text):
        return axiom_statements(draft, entity, type_, text)
    call = _CALL.fullmatch(text)
    word, inside = (_general(call[1]), call[2] or "") if call else ("", "")
    inside = _straight(inside) if word == "hasvalue" and type_ is EntityType.DATA_PROPERTY else _names_bare(inside)
    if type_ is EntityType.CLASS:
        defined = {"complementof": f"not ({inside})", "oneof": f"{{{inside}}}"}
        defined |= {name: joint.join(inside.split(",")) for name, joint in _CONNECTIVES.items()}
        if word in _RESTRICTIONS and len(parts := inside.split(",")) > (word != "hasself"):
            return _parsed(draft, entity, type_, "SubClassOf", " ".join([parts[0], _RESTRICTIONS[word], *parts[1:]]))
        return _parsed(
            draft,
            entity,
            type_,
            *(("EquivalentTo", defined[word]) if word in defined else ("SubClassOf", _straight(text))),
        )
    if word in _RESTRICTIONS:
        text = f"{_RESTRICTIONS[word]} {inside if word == 'hasvalue' else inside.replace(',', ' ')}"
    domains = [each for each in stated(draft, entity, v.DOMAIN) if is_iri(each)]
    if not domains:
        raise EditError(f"{draft.name(entity)} has no class as its domain to restrict; put the expression on a class")
    restriction = f"<{iri_value(entity)}> {_straight(_without_entity(draft, entity, text))}"
    return [
        found for domain in domains for found in _parsed(draft, domain, EntityType.CLASS, "SubClassOf", restriction)
    ]


def annotation_of(draft: Draft, text: str) -> tuple[str, str | None]:
    """The property, and the value if one is given."""
    match = re.fullmatch(
        r"\s*(?:Annotations:\s)?\s*('[^']+'|<[^<>]*>|[^\s(=\"“]+?)(?::?\s+|\s*=\s*|\((?=.*\)\s*$)|\s*$)(.*)", text, re.S
    )
    if match is None:
        raise EditError(f"{text!r} is no annotation; write it as in 'rdfs:label \"Goat\"@en'")
    lookup, rest = draft.lookup, match[2].strip()
    property_ = lookup.spelled_out(match[1]) or lookup.find(match[1]) or draft.free_entity(match[1])
    draft.require_type(property_, EntityType.ANNOTATION_PROPERTY)
    rest = rest[:-1] if text[match.start(2) - 1] == "(" else rest
    if not rest:
        return property_, None
    parser = _Parser(draft, _straight(rest))
    try:
        value = parser.value()
        parser.finish()
    except ReadError as error:
        raise _explained(error, rest) from None
    return property_, value


def annotation_pair(draft: Draft, text: str) -> Pair:
    property_, value = annotation_of(draft, text)
    if value is None:
        raise EditError(f"the annotation {text!r} has no value")
    return Pair(property_, value)


def wording_of(text: str, entity: str, lookup: Lookup) -> str | None:
    """An axiom on an entity as a user would type it, if it can be typed."""

    def term(node: str | Anonymous) -> str:
        return term_text(node, lookup.spelling) if isinstance(node, str) else "[]"

    axiom = axiom_of(parse(text), lookup.ontology.kinds)
    frame, section, value = Manchester(term).section(axiom, entity) if axiom else (None, "", "")
    return f"{section}: {value}" if frame == entity and section in _SECTIONS else None
