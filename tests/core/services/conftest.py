import shutil

import pytest

from ontotrail.core import Repository
from ontotrail.core.examples.create import create_example


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    return create_example("services", tmp_path_factory.mktemp("services"))


@pytest.fixture
def path(example, tmp_path):
    return shutil.copytree(example.parent, tmp_path / "copy") / example.name


@pytest.fixture
def repository(path):
    with Repository.open(path) as opened:
        yield opened


@pytest.fixture
def ask(repository):
    """Each row as its values with spaces between, IRIs by their local names."""

    def call(text, **options):
        rows = repository.query(text, language="swsql", **options)["results"]["bindings"]
        return [" ".join(each["value"].rpartition("#")[2] for each in row.values()) for row in rows]

    return call
