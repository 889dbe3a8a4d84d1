"""Renames IRIs where a document spells them, so that only the lines that name them change.

It goes by the look of the text. The result is only a start for `rewrite`, which reads it and mends what is wrong.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from ..model.terms import iri_value, local_name, split_iri
from ..model.types import Iri
from ..syntax import search
from ..syntax.abbreviator import LOCAL_NAME, Abbreviator
from ..syntax.archives import repacked, unpack
from ..syntax.charsets import decode, editable_form
from ..syntax.detection import candidates
from ..syntax.registry import Syntax
from ..syntax.xml_text import escaped
from .blocks import Span

# What must come before each way of spelling an IRI.
_ANYTHING = ""
_BEFORE_OBO_ID = r"(?<![\w:/])"
_BEFORE_PREFIXED_NAME = r"(?:(?<![\w:/#.-])|(?<=</))"
_BEFORE_ELEMENT_NAME = r"(?:(?<=<)|(?<=</))"
_BEFORE_BARE_NAME = r"(?<=[\s(,{])"
_BEFORE_FRAGMENT = r"""(?:(?<=["'<>]#)|(?<=ID=["'])|(?<=\w;))"""
_BEFORE_HASH = r"""(?<=["'<>])"""
_BEFORE_RELATIVE_IRI = "(?<=<)"
_BEFORE_RELATIVE_IRI_IN_XML = r"""(?:(?<=about=["'])|(?<=resource=["'])|(?<=IRI="))"""
# What must not follow any of them, since it would be the start of a longer name.
_END_OF_NAME = rb"(?![\w%/#\x80-\xff-]|[.:][\w\x80-\xff])"
# With more spellings than this, one pass for all is quicker than a search for each.
_MOST_SEARCHES = 24


class _Spelling(NamedTuple):
    # A regular expression for what must come before the text.
    context: str
    text: str


def respelled(data: bytes, renames: Mapping[Iri, Iri], prefixes: Mapping[str, str]) -> bytes:
    """Replaces every spelling of the old IRIs that is not inside a literal."""
    if not renames:
        return data
    unpacked = unpack(data)
    form = editable_form(unpacked)
    syntax = candidates(decode(unpacked, []))[0]

    alternatives = []
    old_texts = []
    replacements = []
    for old, new in renames.items():
        for spelling, replacement in _respellings(old, new, prefixes, syntax).items():
            old_text = spelling.text.encode(form.encoding, "replace")
            old_texts.append(old_text)
            alternatives.append(b"%b(%b)" % (spelling.context.encode(), re.escape(old_text)))
            replacements.append(replacement.encode(form.encoding, "xmlcharrefreplace"))
    # One look ahead spares most places in a large file from all the looks behind.
    look_ahead = b"(?=%b)" % b"|".join(map(re.escape, dict.fromkeys(old_texts)))
    name = b"%b(?:%b)%b" % (look_ahead, b"|".join(alternatives), _END_OF_NAME)
    # Literals are matched too, so that the search steps over them.
    pattern = re.compile(name + b"|" + syntax.spec.text_pattern, re.DOTALL)

    text = form.text
    pieces = []
    done = 0
    for start, end in _stretches_with(set(old_texts), text, syntax):
        for match in pattern.finditer(text, start, end):
            if match.lastindex:
                pieces += [text[done : match.start()], replacements[match.lastindex - 1]]
                done = match.end()
    pieces.append(text[done:])
    return repacked(form.restored(b"".join(pieces)), data)


def _stretches_with(names: set[bytes], text: bytes, syntax: Syntax) -> list[Span]:
    """Returns stretches that hold every one of the names, in order. None of them starts or ends inside a literal."""
    if len(names) > _MOST_SEARCHES or not all(names) or not (sign := _sign_outside_literals(text, syntax)):
        return [(0, len(text))]
    stretches = set()
    for name in names:
        if any(other != name and other in name for other in names):
            continue
        offset = search.find(text, name, 0, len(text))
        while offset >= 0:
            end = text.find(sign, offset + len(name))
            if end < 0:
                end = len(text)
            stretches.add((max(text.rfind(sign, 0, offset), 0), end))
            offset = search.find(text, name, end, len(text))
    return sorted(stretches)


def _sign_outside_literals(text: bytes, syntax: Syntax) -> bytes | None:
    """Returns a character that no literal of the document and no name holds, if there is one."""
    if syntax.spec.is_xml:
        return None if search.holds(text, b"<![CDATA[") else b"<"
    if syntax is Syntax.OBO or (syntax is Syntax.TURTLE and b'"""' not in text):
        return None if search.holds(text, b"\\\n") else b"\n"
    return None


def _respellings(old: Iri, new: Iri, prefixes: Mapping[str, str], syntax: Syntax) -> dict[_Spelling, str]:
    """Maps each way in which a document may spell the old IRI to the text that takes its place."""
    found = {_Spelling(_ANYTHING, _in_full(old, syntax)): _in_full(new, syntax)}
    _, local = split_iri(iri_value(old))
    if syntax is Syntax.OBO:
        found[_Spelling(_BEFORE_OBO_ID, _obo_id(old))] = _obo_id(new)
    elif local:
        found.update(_prefixed_respellings(old, new, prefixes, syntax))
        found.update(_relative_respellings(old, new, syntax))
    return found


def _prefixed_respellings(old: Iri, new: Iri, prefixes: Mapping[str, str], syntax: Syntax) -> dict[_Spelling, str]:
    namespace, local = split_iri(iri_value(old))
    new_namespace, new_local = split_iri(iri_value(new))
    keeps_namespace = namespace == new_namespace
    abbreviated = Abbreviator(prefixes).short(new)
    found = {}
    for prefix, address in prefixes.items():
        if address != namespace:
            continue
        prefixed = _Spelling(_BEFORE_PREFIXED_NAME, f"{prefix}:{local}")
        if keeps_namespace and LOCAL_NAME.fullmatch(new_local):
            found[prefixed] = f"{prefix}:{new_local}"
        elif abbreviated:
            found[prefixed] = abbreviated
        elif not syntax.spec.is_xml:
            found[prefixed] = f"<{iri_value(new)}>"

        # These two syntaxes write the names of the default namespace without a colon.
        if keeps_namespace and not prefix:
            if syntax is Syntax.RDF_XML:
                found[_Spelling(_BEFORE_ELEMENT_NAME, local)] = new_local
            elif syntax is Syntax.MANCHESTER:
                found[_Spelling(_BEFORE_BARE_NAME, local)] = new_local
    return found


def _relative_respellings(old: Iri, new: Iri, syntax: Syntax) -> dict[_Spelling, str]:
    namespace, local = split_iri(iri_value(old))
    new_namespace, new_local = split_iri(iri_value(new))
    if namespace != new_namespace:
        return {_Spelling(_BEFORE_HASH, f"#{local}"): _in_full(new, syntax)}
    before_relative_iri = _BEFORE_RELATIVE_IRI_IN_XML if syntax.spec.is_xml else _BEFORE_RELATIVE_IRI
    return {_Spelling(_BEFORE_FRAGMENT, local): new_local, _Spelling(before_relative_iri, local): new_local}


def _in_full(entity: Iri, syntax: Syntax) -> str:
    if syntax.spec.is_xml:
        return escaped(iri_value(entity))
    return iri_value(entity)


def _obo_id(entity: Iri) -> str:
    return local_name(entity).replace("_", ":", 1)
