import re

from .. import facts as f
from .document import Document

TAGS = {
    f.LABEL: "name",
    f.DEFINITION: "def",
    f.COMMENT: "comment",
    **dict.fromkeys(f.SYNONYMS, "synonym"),
    f.XREF: "xref",
    f.DOMAIN: "domain",
    f.RANGE: "range",
    f.CHAIN: "holds_over_chain",
    f.TYPE: "is_transitive",
    f.SUBCLASS: "is_a",
    f.SUBPROPERTY: "is_a",
    f.EQUIVALENT: "intersection_of",
    f.DISJOINT: "disjoint_from",
    f.INVERSE: "inverse_of",
    f.DEPRECATED: "is_obsolete",
    f.REPLACED_BY: "replaced_by",
}
TAG_ORDER = list(TAGS)
STANZAS = {f.CLASS: "[Term]", f.OBJECT_PROPERTY: "[Typedef]"}


def fits_obo(fact):
    """Tells whether OBO has a tag for a fact."""
    _, predicate, value = fact
    if predicate == f.TYPE:
        return value in (*STANZAS, f.TRANSITIVE)
    if predicate not in TAGS:
        return False
    if not isinstance(value, f.Expression):
        return predicate != f.EQUIVALENT
    if predicate == f.SUBCLASS:
        return _is_relationship(value)
    if predicate == f.EQUIVALENT and value.operator == f.AND:
        return all(isinstance(operand, str) or _is_relationship(operand) for operand in value.operands)
    are_named = all(isinstance(operand, str) for operand in value.operands)
    if predicate == f.EQUIVALENT:
        return value.operator == f.OR and are_named
    return predicate in (f.CHAIN, f.DISJOINT, f.INVERSE) and are_named and len(value.operands) == 2


def _is_relationship(value):
    return f.has_operator(value, f.SOME) and isinstance(value.operands[1], str)


def write_obo(facts, namespace):
    document = Document(facts, namespace)
    labels = {fact.subject: fact.value.text for fact in facts if fact.predicate == f.LABEL}
    blocks = ["format-version: 1.2\nontology: sample"]
    for kind, heading in STANZAS.items():
        for iri, own_facts in document.entities.items():
            if document.kinds[iri] == kind:
                blocks.append("\n".join([heading, f"id: {_id(iri)}", *_stanza(document, own_facts, labels)]))
    return "\n\n".join(blocks) + "\n"


def _stanza(document, own_facts, labels):
    lines = []
    for fact in sorted(own_facts, key=lambda fact: TAG_ORDER.index(fact.predicate)):
        if not f.is_declaration(fact):
            lines += _lines(fact, document.notes(fact), labels)
    return lines


def _lines(fact, notes, labels):
    _, predicate, value = fact
    tag = TAGS[predicate]
    if predicate in (f.TYPE, f.DEPRECATED):
        return [f"{tag}: true"]
    if predicate == f.DEFINITION:
        return [f"{tag}: {_quoted(value)} {_xrefs(notes)}"]
    if predicate in f.SYNONYMS:
        return [f"{tag}: {_quoted(value)} {f.SYNONYMS[predicate]} {_xrefs(notes)}"]
    if isinstance(value, f.Text):
        return [f"{tag}: " + re.sub(r"[\\!{}]", r"\\\g<0>", value.text)]
    if f.has_operator(value, f.OR):
        return [_reference("union_of", operand, [], labels) for operand in value.operands]
    if f.has_operator(value, f.AND):
        return [_reference(tag, operand, [], labels) for operand in value.operands]
    if f.has_operator(value, f.SOME):
        tag = "relationship"
    return [_reference(tag, value, notes, labels)]


def _reference(tag, value, notes, labels):
    iris = [value] if isinstance(value, str) else value.operands
    line = f"{tag}: {' '.join(map(_id, iris))}"
    if notes:
        line += " {" + ", ".join(f"comment={_quoted(note.value)}" for note in notes) + "}"
    if iris[-1] in labels:
        line += f" ! {labels[iris[-1]]}"
    return line


def _id(iri):
    return iri.removeprefix(f.OBO).replace("_", ":")


def _quoted(value):
    return '"' + value.text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def _xrefs(notes):
    return "[" + ", ".join(note.value.text for note in notes) + "]"
