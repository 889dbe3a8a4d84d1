"""Finds the IRIs in RDF/XML and OWL/XML. The document has been read already, so it is known to be well formed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..model import vocabulary as v
from ..syntax.iris import is_absolute, resolved
from ..syntax.xml_text import escaped, unescaped
from .mentions import Mention, first_meaning, in_same_manner, prefixed_names

_QUOTED = r"""(?:"[^"]*+"|'[^']*+')"""
_MARKUP = re.compile(
    rf"""<!--.*?--> | <!\[CDATA\[.*?\]\]> | <\?.*?\?>
      | <!ENTITY\s+(?P<entity>[^\s%]+)\s+(?P<value>{_QUOTED})
      | </(?P<closed>[^\s>]++)
      | <(?P<opened>[^\s/>!]++)(?P<attributes>(?:[^>"']++|{_QUOTED})*+)>""",
    re.VERBOSE | re.DOTALL,
)
_ATTRIBUTE = re.compile(rf"(?P<name>[^\s=]++)(?P<equals>\s*=\s*)(?P<value>{_QUOTED})")
_ELEMENT_TEXT = re.compile(r"\s*(?P<text>[^<\s]++)\s*</[^>]*>")
_ENTITY_REFERENCE = re.compile(r"&([^#\s;&]+);")
_XML_NAME = re.compile(r"(?:[^\W\d][\w.-]*:)?[^\W\d][\w.-]*")
_LAST_XML_NAME = re.compile(r"[^\W\d][\w.-]*\Z")
_IRI_ATTRIBUTES = ("about", "resource", "datatype", "type")
# Declared on the spot, for a name in a namespace that the document has no prefix for.
_NEW_PREFIX = "migrated"


class _Scope(NamedTuple):
    """What holds inside one element."""

    base: str
    namespaces: dict[str, str]
    entities: dict[str, str]
    is_literal: bool = False

    def text(self, raw: str) -> str:
        return unescaped(self._expanded(raw)) if "&" in raw else raw

    def _expanded(self, raw: str) -> str:
        def value(reference: re.Match[str]) -> str:
            if reference[1] in self.entities and reference[1] not in ("amp", "lt", "gt", "quot", "apos"):
                return self._expanded(self.entities[reference[1]])
            return reference[0]

        return _ENTITY_REFERENCE.sub(value, raw)

    def absolute(self, raw: str) -> str:
        reference = self.text(raw).strip()
        return reference if is_absolute(reference) else resolved(reference, self.base)

    def expand(self, name: str) -> str | None:
        prefix, _, local = name.rpartition(":")
        return self.namespaces[prefix] + local if prefix in self.namespaces else None

    def entered(self, attributes: list[re.Match[str]]) -> _Scope:
        scope = self
        for attribute in attributes:
            name, raw = attribute["name"], attribute["value"][1:-1]
            if name == "xml:base":
                scope = scope._replace(base=self.absolute(raw))
            elif name.partition(":")[0] == "xmlns":
                scope = scope._replace(namespaces={**scope.namespaces, name.partition(":")[2]: self.text(raw)})
        return scope

    def respell_reference(self, raw: str, old: str, new: str) -> str | None:
        spellings = [in_same_manner(raw, old, _inert(new)), _inert(new)]
        return first_meaning(new, spellings, self.absolute)

    def respell_name(self, name: str, old: str, template: str, new: str) -> str | None:
        """`template` places the name beside the declaration of a new prefix, should it need one."""
        spellings = [in_same_manner(name, old, new), *prefixed_names(new, self.namespaces)]
        if spelling := first_meaning(new, filter(_XML_NAME.fullmatch, spellings), self.expand):
            return spelling
        local = _LAST_XML_NAME.search(new)
        if local is None:
            return None
        declaration = f'xmlns:{_NEW_PREFIX}="{_inert(new[: local.start()])}"'
        return template.format(name=f"{_NEW_PREFIX}:{local[0]}", declaration=declaration)


def _inert(value: str) -> str:
    return escaped(value).replace('"', "&quot;").replace("'", "&apos;")


def _tags(text: str, base: str) -> Iterator[tuple[re.Match[str], list[re.Match[str]], _Scope]]:
    """Yields each opening and closing tag outside XML literals, with its attributes and what holds in it."""
    entities: dict[str, str] = {}
    scopes = [_Scope(base, {}, entities)]
    for markup in _MARKUP.finditer(text):
        if markup["entity"]:
            entities.setdefault(markup["entity"], markup["value"][1:-1])
        elif markup["closed"] and len(scopes) > 1:
            scope = scopes.pop()
            if not scopes[-1].is_literal:
                yield markup, [], scope
        elif markup["opened"]:
            attributes = list(_ATTRIBUTE.finditer(text, *markup.span("attributes")))
            scope = scopes[-1].entered(attributes)
            if not scope.is_literal:
                yield markup, attributes, scope
            if not markup["attributes"].endswith("/"):
                scopes.append(scope._replace(is_literal=True) if _opens_literal(attributes) else scope)


def _opens_literal(attributes: list[re.Match[str]]) -> bool:
    for attribute in attributes:
        if attribute["name"].endswith("parseType"):
            return attribute["value"][1:-1] not in ("Resource", "Collection")
    return False


def rdfxml_mentions(text: str, base: str) -> Iterator[Mention]:
    for tag, attributes, scope in _tags(text, base):
        group = "opened" if tag["opened"] else "closed"
        if value := scope.expand(tag[group]):
            template = "{name} {declaration}" if tag["opened"] else "{name}"
            respell = partial(scope.respell_name, tag[group], value, template)
            yield Mention(value, *tag.span(group), respell, is_repeat=not tag["opened"])
        for attribute in attributes:
            if mention := _rdf_attribute(attribute, scope):
                yield mention


def _rdf_attribute(attribute: re.Match[str], scope: _Scope) -> Mention | None:
    name = attribute["name"]
    meaning = scope.expand(name) if ":" in name else v.rdf.iri + name
    if meaning is None:
        return None
    keyword = meaning.removeprefix(v.rdf.iri)
    if keyword in _IRI_ATTRIBUTES:
        return _reference(attribute, scope)
    if keyword == "ID":
        value = scope.absolute("#" + attribute["value"][1:-1])
        return Mention(value, *attribute.span(), partial(_respell_id, attribute, scope))
    return Mention(meaning, *attribute.span("name"), partial(scope.respell_name, name, meaning, "{declaration} {name}"))


def _reference(attribute: re.Match[str], scope: _Scope) -> Mention:
    raw = attribute["value"][1:-1]
    value = scope.absolute(raw)
    start, end = attribute.span("value")
    return Mention(value, start + 1, end - 1, partial(scope.respell_reference, raw, value))


def _with_value(attribute: re.Match[str], name: str, value: str) -> str:
    quote = attribute["value"][0]
    return f"{name}{attribute['equals']}{quote}{value}{quote}"


def _respell_id(attribute: re.Match[str], scope: _Scope, new: str) -> str:
    local = new.removeprefix(scope.absolute("#"))
    if ":" not in local and _XML_NAME.fullmatch(local):
        return _with_value(attribute, attribute["name"], local)
    return _with_value(attribute, attribute["name"].removesuffix("ID") + "about", _inert(new))


def owlxml_mentions(text: str, base: str) -> Iterator[Mention]:
    return _OwlXml(text).mentions(base)


class _OwlXml:
    def __init__(self, text: str) -> None:
        self._text = text
        self._prefixes = dict(v.STANDARD_PREFIXES)
        self._base = ""

    def mentions(self, base: str) -> Iterator[Mention]:
        for tag, attributes, scope in _tags(self._text, base):
            if not tag["opened"]:
                continue
            element = tag["opened"].rpartition(":")[2]
            values = {each["name"]: scope.text(each["value"][1:-1]) for each in attributes}
            if element == "Ontology":
                self._base = values.get("xml:base") or values.get("ontologyIRI") or base
            elif element == "Prefix":
                self._prefixes[values.get("name", "").rstrip(":")] = self._absolute(scope, values.get("IRI", ""))
            elif element in ("IRI", "AbbreviatedIRI"):
                yield from self._in_element(tag, scope, is_abbreviated=element != "IRI")
            else:
                yield from self._in_attributes(attributes, scope)

    def _absolute(self, scope: _Scope, raw: str) -> str:
        # The OWL API shortens an IRI by cutting the base off its front, whatever follows.
        reference = scope.text(raw)
        return reference if is_absolute(reference) else self._base + reference

    def _expand(self, name: str) -> str | None:
        prefix, local = name.split(":", 1) if ":" in name else ("", name)
        return self._prefixes[prefix] + local if prefix in self._prefixes else None

    def _whole(self, scope: _Scope, raw: str, start: int) -> Mention:
        value = self._absolute(scope, raw)

        def respell(new: str) -> str | None:
            spellings = [in_same_manner(raw, value, _inert(new)), _inert(new)]
            return first_meaning(new, spellings, partial(self._absolute, scope))

        return Mention(value, start, start + len(raw), respell)

    def _shortened(self, name: str, old: str, new: str) -> str | None:
        spellings = [in_same_manner(name, old, new), *prefixed_names(new, self._prefixes)]
        spelling = first_meaning(new, spellings, self._expand)
        return _inert(spelling) if spelling else None

    def _in_attributes(self, attributes: list[re.Match[str]], scope: _Scope) -> Iterator[Mention]:
        for attribute in attributes:
            raw = attribute["value"][1:-1]
            if attribute["name"] in ("IRI", "datatypeIRI"):
                yield self._whole(scope, raw, attribute.start("value") + 1)
            elif attribute["name"] == "abbreviatedIRI" and (value := self._expand(scope.text(raw))):
                yield Mention(value, *attribute.span(), partial(self._respell_attribute, attribute, value))

    def _respell_attribute(self, attribute: re.Match[str], old: str, new: str) -> str:
        if short := self._shortened(attribute["value"][1:-1], old, new):
            return _with_value(attribute, "abbreviatedIRI", short)
        return _with_value(attribute, "IRI", _inert(new))

    def _in_element(self, tag: re.Match[str], scope: _Scope, *, is_abbreviated: bool) -> Iterator[Mention]:
        content = _ELEMENT_TEXT.match(self._text, tag.end())
        if content is None:
            return
        if not is_abbreviated:
            yield self._whole(scope, content["text"], content.start("text"))
        elif value := self._expand(scope.text(content["text"])):
            yield Mention(value, tag.start(), content.end(), partial(self._respell_element, tag, content, value))

    def _respell_element(self, tag: re.Match[str], content: re.Match[str], old: str, new: str) -> str:
        if short := self._shortened(content["text"], old, new):
            return tag[0] + content[0].replace(content["text"], short, 1)
        element = tag["opened"].replace("AbbreviatedIRI", "IRI")
        return f"<{element}>{_inert(new)}</{element}>"
