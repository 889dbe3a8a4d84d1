import pytest

from ontotrail.core.services.interface_grades import OPERATION_GONE, PARAMETERS_CHANGED, service_impact
from support import review

HAS_INPUT = "<http://www.daml.org/services/owl-s/1.1/Process.owl#hasInput>"
DESCRIBED_BY = "<http://www.daml.org/services/owl-s/1.1/Service.owl#describedBy>"


@pytest.mark.parametrize(
    ("old", "new", "impact"),
    [
        (f":Feeding {HAS_INPUT} :hay .", f":Feeding {HAS_INPUT} :straw .", PARAMETERS_CHANGED),
        (f":Feeding {DESCRIBED_BY} :Process .", "", OPERATION_GONE),
        ("", f":Feeding {DESCRIBED_BY} :Process .", None),
        (f':Feeding rdfs:comment "Use {HAS_INPUT} here" .', f':Feeding rdfs:comment "Use {HAS_INPUT} there" .', None),
        (f':Feeding rdfs:comment "See {DESCRIBED_BY} too" .', "", None),
    ],
)
def test_only_a_statement_that_uses_an_interface_term_is_graded(old, new, impact):
    declaration = ":Feeding a :Service ."
    changes = review(f"{declaration} {old}", f"{declaration} {new}").all_changes()
    assert {service_impact(change) for change in changes} == {impact}
