"""A few edits in a large ontology: comparing, merging and saving them, and how that grows."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import repositories
from edits import go
from inputs import owl_api
from measuring import CLI, compared, cost, require
from repositories import git_in

# Many terms stand under it.
RENAME = 'RenameClass("go", "GO:0008152", "GO:9999999")'


def _diff(old, new):
    ours = cost([*CLI, "diff", old, new, "--graded"], status=1)
    require(" changes to " in ours.first_line, f"the diff says: {ours.first_line}")
    return ours


def diff(folder, suffix):
    old, new = go(folder, suffix), go(folder, suffix, 10)
    peer = cost([*owl_api(), "diff", old, new])
    yield from compared(f"diff of ten edits in GO{suffix}", _diff(old, new), peer, "the OWL API", 1 / 20, 0.5)


def _merge(base, ours, theirs):
    with tempfile.TemporaryDirectory() as scratch:
        return cost([*CLI, "merge-files", base, ours, theirs, "-o", Path(scratch, f"merged{base.suffix}")])


def merge(folder, suffix):
    base, ours, theirs = go(folder, suffix), go(folder, suffix, 10, 0), go(folder, suffix, 10, 1)
    merged = _merge(base, ours, theirs)
    # Both sides add a class at the end, which git counts as a conflict.
    peer = cost(["git", "merge-file", "--union", "--stdout", ours, base, theirs])
    yield from compared(f"merge-files of ten edits each in GO{suffix}", merged, peer, "git merge-file", 3)


def git_commit(folder, suffix):
    """What `git commit -a` of the edits costs."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, f"go{suffix}")
        shutil.copy(go(folder, suffix), file)
        for words in (["init"], ["add", "."], ["commit", "-m", "first"]):
            subprocess.run([*git_in(scratch), *words], check=True, capture_output=True)
        shutil.copy(go(folder, suffix, 10), file)
        return cost([*git_in(scratch), "commit", "-am", "edits"])


def saved_go(folder, scratch, original):
    """Returns a repository that holds one version of a file, and its working file."""
    repository, file = Path(scratch, "go.ontotrail"), Path(scratch, f"go{original.suffix}")
    shutil.copy(original, file)
    kept = folder / f"saved-{original.name}.ontotrail"
    if kept.exists():
        shutil.copy(kept, repository)
        # If the reader has changed since, this rebuilds the index.
        cost([*CLI, "status", repository])
    else:
        cost([*CLI, "init", repository])
        cost([*CLI, "commit", repository, file, "--model", "go"])
        shutil.copy(repository, kept)
    return repository, file


def _daily_costs(folder, original, edited):
    with tempfile.TemporaryDirectory() as scratch:
        repository, file = saved_go(folder, scratch, original)
        shutil.copy(edited, file)
        costs = {"status": cost([*CLI, "status", repository], status=1)}
        listing = subprocess.run([*CLI, "status", repository], capture_output=True, text=True, check=False).stdout
        costs["revert"] = cost([*CLI, "revert", repository, listing.rpartition("  #")[2].split()[0]])
        costs["commit"] = cost([*CLI, "commit", repository, file])
        script = Path(scratch, "rename.txt")
        script.write_text(f"Begin Transaction\n{RENAME}\nCommit\n")
        costs["a rename"] = cost([*CLI, "apply", repository, script])
    return costs


def daily_work(folder, suffix):
    peer = git_commit(folder, suffix)
    for name, ours in _daily_costs(folder, go(folder, suffix), go(folder, suffix, 10)).items():
        yield from compared(f"{name} in a saved GO{suffix}", ours, peer, "git commit -a", 3)


def _modules(folder, count, edited=None):
    """Modules of 200 terms of GO each. In the module with the number `edited`, a term is relabelled."""
    top = folder / f"modules-{count}-{edited}"
    if (top / f"part{count - 1}.obo").exists():
        return top
    (header, relations), terms, _ = repositories.gene_ontology()
    stanzas = list(terms.values())
    top.mkdir(exist_ok=True)
    for number in range(count):
        own_header = header.replace("\nontology: go\n", f"\nontology: part{number}\n")
        text = "[Term]\n".join([own_header, *stanzas[200 * number : 200 * number + 200]]) + relations
        if number == edited:
            text = text.replace("\nname: ", "\nname: revised ", 1)
        (top / f"part{number}.obo").write_text(text, encoding="utf-8")
    return top


def _folder_costs(folder, count):
    old, new, other = (_modules(folder, count, edited) for edited in (None, 0, 1))
    costs = {"diff": cost([*CLI, "diff", old, new], status=1), "merge-files": _merge(old, new, other)}
    with tempfile.TemporaryDirectory() as scratch:
        repository, working = Path(scratch, "go.ontotrail"), shutil.copytree(old, Path(scratch, "go"))
        cost([*CLI, "init", repository])
        cost([*CLI, "commit", repository, working])
        shutil.copy(new / "part0.obo", working)
        costs["status"] = cost([*CLI, "status", repository], status=1)
        costs["commit"] = cost([*CLI, "commit", repository, working])
    return costs


def _file_costs(folder, edits, is_tenth):
    old, new = go(folder, ".obo", is_tenth=is_tenth), go(folder, ".obo", edits, is_tenth=is_tenth)
    other = go(folder, ".obo", edits, 1, is_tenth=is_tenth)
    return {"diff": _diff(old, new), "merge-files": _merge(old, new, other), **_daily_costs(folder, old, new)}


def growth(folder):
    """These have no target. A ratio near 1 means that the cost follows the change."""
    usual = _file_costs(folder, 10, False)
    for what, big, small in (
        ("ten times the file", usual, _file_costs(folder, 10, True)),
        ("ten times the edits", _file_costs(folder, 100, False), usual),
        ("200 modules for 20", _folder_costs(folder, 200), _folder_costs(folder, 20)),
    ):
        for name, ours in big.items():
            yield from compared(f"{name} with {what}", ours, small[name], "the smaller")
