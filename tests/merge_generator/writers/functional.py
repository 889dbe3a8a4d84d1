from .. import facts as f
from .document import Document

KINDS = {
    f.CLASS: "Class",
    f.OBJECT_PROPERTY: "ObjectProperty",
    f.DATA_PROPERTY: "DataProperty",
    f.INDIVIDUAL: "NamedIndividual",
}
AXIOMS = {
    f.SUBCLASS: "SubClassOf",
    f.EQUIVALENT: "EquivalentClasses",
    f.DISJOINT: "DisjointClasses",
    f.INVERSE: "InverseObjectProperties",
    f.SUBPROPERTY: "Sub{kind}Of",
    f.DOMAIN: "{kind}Domain",
    f.RANGE: "{kind}Range",
}
OPERATORS = {
    f.SOME: "ObjectSomeValuesFrom",
    f.ONLY: "ObjectAllValuesFrom",
    f.AND: "ObjectIntersectionOf",
    f.OR: "ObjectUnionOf",
    f.NOT: "ObjectComplementOf",
    f.SEQUENCE: "ObjectPropertyChain",
}


def write_functional(facts, namespace):
    document = Document(facts, namespace)
    lines = [f"Prefix({prefix}:=<{iri}>)" for prefix, iri in document.prefixes.items()]
    lines += ["", f"Ontology(<{f.ONTOLOGY_IRI}>", ""]
    for iri in document.entities:
        lines.append(f"Declaration({KINDS[document.kinds[iri]]}({document.name(iri)}))")
    for iri, own_facts in document.entities.items():
        lines += ["", f"# {KINDS[document.kinds[iri]]}: {document.name(iri)}", ""]
        lines += [_axiom(document, fact) for fact in own_facts if not f.is_declaration(fact)]
    lines.append("")
    for fact in document.general:
        lines.append(f"DisjointClasses({' '.join(map(document.name, fact.value.operands))})")
    return "\n".join(lines) + "\n)\n"


def _axiom(document, fact):
    subject = document.name(fact.subject)
    value = _value(document, fact.value)
    notes = ""
    for note in document.notes(fact):
        notes += f"Annotation({document.name(note.predicate)} {_value(document, note.value)}) "
    if fact.value == f.TRANSITIVE:
        return f"TransitiveObjectProperty({notes}{subject})"
    if fact.predicate == f.TYPE:
        return f"ClassAssertion({notes}{value} {subject})"
    if fact.predicate == f.CHAIN:
        return f"SubObjectPropertyOf({notes}{value} {subject})"
    if fact.predicate in AXIOMS:
        keyword = AXIOMS[fact.predicate].format(kind=KINDS[document.kinds[fact.subject]])
        return f"{keyword}({notes}{subject} {value})"
    return f"AnnotationAssertion({notes}{document.name(fact.predicate)} {subject} {value})"


def _value(document, value):
    if isinstance(value, str):
        return document.name(value)
    if isinstance(value, f.Text):
        return document.literal(value)
    if value.operator == f.EXACTLY:
        return f"ObjectExactCardinality({value.operands[1].text} {document.name(value.operands[0])})"
    operands = [_value(document, operand) for operand in value.operands]
    return f"{OPERATORS[value.operator]}({' '.join(operands)})"
