"""In an OWL-S model some facts are a service's interface, and its clients break when they change."""

from ..model.terms import local_name
from ..review import impacts
from ..review.changes import Change, ChangeKind, Impact

_OWL_S = "daml.org/services/"
_PARAMETERS = {
    "hasInput",
    "hasOutput",
    "hasParameter",
    "parameterType",
    "wsdlInput",
    "wsdlOutput",
    "wsdlInputMessage",
} | {
    "wsdlOutputMessage",
    "wsdlMessagePart",
    "owlsParameter",
}
_OPERATIONS = {"describedBy", "describes", "hasProcess", "has_process", "hasAtomicProcessGrounding", "owlsProcess"} | {
    "wsdlOperation",
    "operation",
}


def _properties(text: str | None) -> set[str]:
    return (
        {local_name(word) for word in text.split(" ") if _OWL_S in word and word[0] == "<"}
        if text and _OWL_S in text
        else set()
    )


def service_impact(change: Change) -> Impact | None:
    if change.kind in (ChangeKind.CREATED, ChangeKind.AXIOM_ANNOTATION) or change.rename:
        return None
    for old, new in change.edits:
        if _OWL_S not in (old or "") and _OWL_S not in (new or ""):
            continue
        if not _PARAMETERS.isdisjoint(_properties(old) | _properties(new)):
            return impacts.OPERATION_GONE if change.kind is ChangeKind.DELETED else impacts.PARAMETERS_CHANGED
        if not _OPERATIONS.isdisjoint(_properties(old)):
            return impacts.OPERATION_GONE
    return None
