import pytest

from ontotrail.core import Repository
from support import write


@pytest.fixture
def saved(tmp_path):
    """A closed repository with one version, whose working file has changed since."""
    path = tmp_path / "zoo" / "zoo.ontotrail"
    path.parent.mkdir()
    with Repository.create(path) as repository:
        repository.commit(write(path.with_suffix(".ttl"), ":Goat a owl:Class ."), label="v1")
    write(
        path.with_suffix(".ttl"), "\n".join(f':C{number} rdfs:label "{hash(number / 7)}" .' for number in range(9000))
    )
    return path
