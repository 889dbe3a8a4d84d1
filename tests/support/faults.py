"""What must hold of a repository after any fault."""

import subprocess
import sys

from ontotrail.core import Repository

CLI = [sys.executable, "-m", "ontotrail.core.cli"]


def whole(path):
    """Each version's document by its id, once the repository has opened and verified."""
    with Repository.open(path) as repository:
        assert repository.verify() == []
        versions = [each for model in repository.models() for each in repository.log(model=model.name)]
        models = {model._key: model.name for model in repository.models()}
        return {each.id: repository.document(each, model=models[each._model]) for each in versions}


def command(*words, prefix=(), **options):
    return subprocess.run([*prefix, *CLI, *words], capture_output=True, text=True, check=False, **options)
