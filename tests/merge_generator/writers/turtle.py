from .. import facts as f
from .document import Document


def write_turtle(facts, namespace):
    document = Document(facts, namespace)
    blocks = ["\n".join(f"@prefix {prefix}: <{iri}> ." for prefix, iri in document.prefixes.items())]
    blocks.append(f"<{f.ONTOLOGY_IRI}> a owl:Ontology .")
    for iri, own_facts in document.entities.items():
        pairs = [_pair(document, fact.predicate, fact.value) for fact in own_facts]
        blocks.append(_block(document.name(iri), pairs))
        blocks += [_annotated_axiom(document, fact) for fact in own_facts if document.notes(fact)]
    for fact in document.general:
        blocks.append(_block("[]", ["a owl:AllDisjointClasses", f"owl:members {_value(document, fact.value)}"]))
    return "\n\n".join(blocks) + "\n"


def _block(subject, pairs):
    return subject + " " + " ;\n    ".join(pairs) + " ."


def _annotated_axiom(document, fact):
    pairs = [
        "a owl:Axiom",
        _pair(document, f.OWL + "annotatedSource", fact.subject),
        _pair(document, f.OWL + "annotatedProperty", fact.predicate),
        _pair(document, f.OWL + "annotatedTarget", fact.value),
    ]
    pairs += [_pair(document, note.predicate, note.value) for note in document.notes(fact)]
    return _block("[]", pairs)


def _pair(document, predicate, value):
    if predicate == f.TYPE:
        return f"a {_value(document, value)}"
    return f"{document.name(predicate)} {_value(document, value)}"


def _value(document, value):
    if isinstance(value, str):
        return document.name(value)
    if isinstance(value, f.Text):
        return document.literal(value, '"""' if "\n" in value.text else '"')
    operands = [_value(document, operand) for operand in value.operands]
    if value.operator in f.RESTRICTIONS:
        return f"[ a owl:Restriction ; owl:onProperty {operands[0]} ; {document.name(value.operator)} {operands[1]} ]"
    if value.operator == f.NOT:
        return f"[ a owl:Class ; owl:complementOf {operands[0]} ]"
    items = "(\n        " + "\n        ".join(operands) + "\n    )"
    if value.operator in (f.AND, f.OR):
        return f"[ a owl:Class ; {document.name(value.operator)} {items} ]"
    return items
