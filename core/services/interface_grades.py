"""The grading hook. In an OWL-S model some facts are a service's interface, and its clients break when they change."""

from ..model.accessors import iris_in
from ..model.terms import local_name
from ..model.types import StatementText
from ..review.changes import Change, ChangeKind, Grade, Impact

OPERATION_GONE = Impact(Grade.BREAKING, "clients of the service may call an operation that is gone")
PARAMETERS_CHANGED = Impact(Grade.BREAKING, "clients of the service were written for other parameters")

# Every release of OWL-S has this in its namespaces.
_OWL_S = "daml.org/services/"
_PARAMETERS = {
    "hasInput",
    "hasOutput",
    "hasParameter",
    "owlsParameter",
    "parameterType",
    "wsdlInput",
    "wsdlInputMessage",
    "wsdlMessagePart",
    "wsdlOutput",
    "wsdlOutputMessage",
}
_OPERATIONS = {
    "describedBy",
    "describes",
    "has_process",
    "hasAtomicProcessGrounding",
    "hasProcess",
    "operation",
    "owlsProcess",
    "wsdlOperation",
}


def service_impact(change: Change) -> Impact | None:
    """Grades a change to a service's parameters or operations, and returns None for any other."""
    if change.kind in (ChangeKind.CREATED, ChangeKind.AXIOM_ANNOTATION) or change.rename:
        return None
    for old, new in change.edits:
        old_terms = _owl_s_terms(old)
        if not _PARAMETERS.isdisjoint(old_terms | _owl_s_terms(new)):
            if change.kind is ChangeKind.DELETED:
                return OPERATION_GONE
            return PARAMETERS_CHANGED
        if not _OPERATIONS.isdisjoint(old_terms):
            return OPERATION_GONE
    return None


def _owl_s_terms(statement: StatementText | None) -> set[str]:
    """Returns the local names of the OWL-S terms that a statement uses."""
    if statement is None or _OWL_S not in statement:
        return set()
    return {local_name(term) for term in iris_in(statement) if _OWL_S in term}
