"""Renames IRIs where a document spells them, so that only the lines that name them change.

It goes by the look of the text. The result is only a start for `rewrite`, which reads it and mends what is wrong.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..model.terms import iri_value, local_name, split_iri
from ..syntax.abbreviator import LOCAL_NAME, Abbreviator
from ..syntax.archives import repacked, unpack
from ..syntax.charsets import decode, editable_form
from ..syntax.detection import candidates
from ..syntax.reading import Syntax
from ..syntax.xml_text import escaped

_XML = (Syntax.RDF_XML, Syntax.OWL_XML)
_END = rb"(?![\w%/#\x80-\xff-]|[.:][\w\x80-\xff])"
_QUOTED = rb'"(?:[^"\\]++|\\.)*+"'
# Pieces whose text is the user's own.
_IN_XML = rb"<!\[CDATA\[.*?\]\]>|(?<!IRI)(?<!--)>[^<]++"
_LITERALS = {
    **dict.fromkeys(_XML, _IN_XML),
    Syntax.JSON_LD: rb'"@value"\s*:\s*' + _QUOTED,
    Syntax.OBO: rb'"(?:[^"\\\n]++|\\.)*+"|\n(?:name|comment):[^\n]*+',
    Syntax.TURTLE: rb'"""(?:[^"\\]++|\\.|"(?!""))*+"""|"(?:[^"\\\n]++|\\.)*+"',
}


def _spellings(old: str, new: str, prefixes: Mapping[str, str], syntax: Syntax) -> dict[tuple[str, str], str]:
    """For what must precede a spelling and the spelling itself, what takes its place."""
    before, after = iri_value(old), iri_value(new)
    (namespace, local), (new_namespace, new_local) = split_iri(before), split_iri(after)
    stays, is_xml = namespace == new_namespace, syntax in _XML
    quote = escaped if is_xml else str
    found = {("", quote(before)): quote(after)}
    if syntax is Syntax.OBO:
        return found | {(r"(?<![\w:/])", local_name(old).replace("_", ":", 1)): local_name(new).replace("_", ":", 1)}
    if not local:
        return found
    short = Abbreviator(prefixes).short(new)
    for prefix in (prefix for prefix, iri in prefixes.items() if iri == namespace):
        spelled = f"{prefix}:{new_local}" if stays and LOCAL_NAME.fullmatch(new_local) else short or f"<{after}>"
        if not is_xml or spelled[0] != "<":
            found[r"(?:(?<![\w:/#.-])|(?<=</))", f"{prefix}:{local}"] = spelled
        if not prefix and stays and syntax in (Syntax.RDF_XML, Syntax.MANCHESTER):
            found[r"(?:(?<=<)|(?<=</))" if is_xml else r"(?<=[\s(,{])", local] = new_local
    if stays:
        found[r"""(?:(?<=["'<>]#)|(?<=ID=["'])|(?<=\w;))""", local] = new_local
        found[r"""(?:(?<=about=["'])|(?<=resource=["'])|(?<=IRI="))""" if is_xml else "(?<=<)", local] = new_local
    else:
        found[r"""(?<=["'<>])""", f"#{local}"] = quote(after)
    return found


def respelled(data: bytes, renames: Mapping[str, str], prefixes: Mapping[str, str]) -> bytes:
    if not renames:
        return data
    unpacked = unpack(data)
    form, syntax = editable_form(unpacked), candidates(decode(unpacked, []))[0]
    spellings = [
        (lead.encode(), text.encode(form.encoding, "replace"), replacement.encode(form.encoding, "xmlcharrefreplace"))
        for old, new in renames.items()
        for (lead, text), replacement in _spellings(old, new, prefixes, syntax).items()
    ]
    choices = b"|".join(b"%b(%b)" % (lead, re.escape(text)) for lead, text, _ in spellings)
    # One look ahead spares most places in a large file from all the looks behind.
    is_there = b"(?=%b)" % b"|".join(dict.fromkeys(re.escape(text) for _, text, _ in spellings))
    pattern = re.compile(b"%b(?:%b)%b|%b" % (is_there, choices, _END, _LITERALS.get(syntax, _QUOTED)), re.S)
    text = pattern.sub(lambda match: spellings[match.lastindex - 1][2] if match.lastindex else match[0], form.text)
    return repacked(form.restored(text), data)
