import pytest

from ontotrail.core.reasoning.reasoner import Reasoner


@pytest.fixture(scope="package")
def reasoner():
    with Reasoner() as shared:
        yield shared
