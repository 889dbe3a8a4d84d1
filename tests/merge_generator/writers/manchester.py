from .. import facts as f
from .document import Document

FRAMES = {
    f.CLASS: "Class",
    f.OBJECT_PROPERTY: "ObjectProperty",
    f.DATA_PROPERTY: "DataProperty",
    f.INDIVIDUAL: "Individual",
}
SECTIONS = {
    f.TYPE: "Types",
    f.SUBCLASS: "SubClassOf",
    f.EQUIVALENT: "EquivalentTo",
    f.DISJOINT: "DisjointWith",
    f.INVERSE: "InverseOf",
    f.SUBPROPERTY: "SubPropertyOf",
    f.DOMAIN: "Domain",
    f.RANGE: "Range",
    f.CHAIN: "SubPropertyChain",
}
OPERATORS = {f.SOME: " some ", f.ONLY: " only ", f.AND: "\n         and ", f.OR: " or ", f.SEQUENCE: " o "}


def write_manchester(facts, namespace):
    document = Document(facts, namespace)
    blocks = ["\n".join(f"Prefix: {prefix}: <{iri}>" for prefix, iri in document.prefixes.items())]
    blocks.append(f"Ontology: <{f.ONTOLOGY_IRI}>")
    blocks += [f"AnnotationProperty: {document.name(iri)}" for iri in _annotation_properties(facts)]
    for iri, own_facts in document.entities.items():
        blocks.append(f"{FRAMES[document.kinds[iri]]}: {document.name(iri)}")
        blocks += _sections(document, own_facts)
    for fact in document.general:
        blocks.append("DisjointClasses:\n    " + ", ".join(map(document.name, fact.value.operands)))
    return "\n\n".join(blocks) + "\n"


def _annotation_properties(facts):
    """Two are always declared, so that no editor's first note or deprecation changes the declarations."""
    used = {fact.predicate for fact in facts} | {f.XREF, f.REPLACED_BY}
    return [iri for iri in f.ANNOTATIONS if iri in used and not iri.startswith((f.RDFS, f.OWL))]


def _sections(document, own_facts):
    items = {"Annotations": []}
    for fact in own_facts:
        if not f.is_declaration(fact):
            items.setdefault(_section_of(fact), []).append(_item(document, fact))
    sections = []
    for section, texts in items.items():
        if section == "SubPropertyChain":
            sections += [f"    {section}:\n        {text}" for text in texts]
        elif texts:
            sections.append(f"    {section}:\n        " + ",\n        ".join(texts))
    return sections


def _section_of(fact):
    if fact.value == f.TRANSITIVE:
        return "Characteristics"
    return SECTIONS.get(fact.predicate, "Annotations")


def _item(document, fact):
    if fact.value == f.TRANSITIVE:
        return "Transitive"
    text = _value(document, fact.value)
    if fact.predicate in f.ANNOTATIONS:
        text = f"{document.name(fact.predicate)} {text}"
    notes = [f"{document.name(note.predicate)} {_value(document, note.value)}" for note in document.notes(fact)]
    if notes:
        return f"Annotations: {', '.join(notes)}\n        {text}"
    return text


def _value(document, value):
    if isinstance(value, str):
        return document.name(value)
    if isinstance(value, f.Text):
        return document.literal(value)
    if value.operator == f.EXACTLY:
        return f"{document.name(value.operands[0])} exactly {value.operands[1].text}"
    operands = [_operand(document, operand) for operand in value.operands]
    if value.operator == f.NOT:
        return f"not {operands[0]}"
    return OPERATORS[value.operator].join(operands)


def _operand(document, value):
    if isinstance(value, f.Expression):
        return f"({_value(document, value)})"
    return _value(document, value)
