"""Git histories: the first look at a checkout, and taking in all of it."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import repositories
from derived_histories import DERIVED, PATO_FILE, derive
from inputs import corpus
from measuring import CLI, compared, cost
from repositories import git_in


def _git(checkout, *words):
    return subprocess.run([*git_in(checkout), *words], check=True, capture_output=True).stdout


def checkout_of(folder, name):
    path = folder / name
    if not path.exists():
        if name in DERIVED:
            # A run that is stopped leaves no half-made history for the next one.
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                derive(repositories.pato_checkout(folder), Path(scratch))
                for each in DERIVED:
                    shutil.rmtree(folder / each, ignore_errors=True)
                    Path(scratch, each).rename(folder / each)
        else:
            _git(folder, "clone", "--quiet", corpus() / f"{name}-history.bundle", path)
    return path


def whole_history(folder, name):
    checkout = checkout_of(folder, name)
    files = [PATO_FILE] if name == "pato" else []
    if name in DERIVED:
        files = [f"pato{DERIVED[name].extension}"]
    with tempfile.TemporaryDirectory() as scratch:
        repository = Path(scratch, "history.ontotrail")
        cost([*CLI, "init", repository])
        ours = cost([*CLI, "import-git", repository, checkout, *files])
    yield from compared(f"import-git of {name}", ours, cost([*git_in(checkout), "log", "-p"]), "git log -p", 10)


def first_look(folder, name):
    """A fresh clone has no cache."""
    with tempfile.TemporaryDirectory() as scratch:
        checkout = Path(scratch, name)
        _git(scratch, "clone", "--quiet", checkout_of(folder, name), checkout)
        ours = cost([*CLI, "diff", "HEAD~1", "HEAD", "--repo", checkout], status=(0, 1))
        shutil.rmtree(checkout / ".git")
        once = cost([*CLI, "problems", checkout], status=(0, 1))
    yield from compared(f"The newest commit's changes in {name}", ours, once, "reading it once", 2)
