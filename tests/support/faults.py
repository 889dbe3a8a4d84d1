"""What must hold of a repository after any fault."""

import subprocess
import sys

from ontotrail.core import Repository

CLI = [sys.executable, "-m", "ontotrail.core.cli"]


def whole(path):
    """Each version's document by its id, once the repository has opened and verified."""
    with Repository.open(path) as repository:
        assert repository.verify() == []
        documents = {}
        for model in repository.models():
            for version in repository.log(model=model.name):
                documents[version.id] = repository.document(version, model=model.name)
        return documents


def command(*words, prefix=(), **options):
    return subprocess.run([*prefix, *CLI, *words], capture_output=True, text=True, check=False, **options)
