"""Long histories: importing them, asking about them, and how the work grows."""

import random
import subprocess
from itertools import islice

import repositories
from measuring import CLI, Figure, compared, cost, require, timed, within

from ontotrail.core import Repository
from ontotrail.core.syntax.read import read

PATTERN = "SELECT ?kind WHERE { ?kind rdfs:subClassOf obo:PATO_0000052 }"


def import_pato(folder):
    def git(*words):
        return subprocess.run(["git", "-C", folder / "pato", *words], check=True, capture_output=True).stdout

    path, ours = repositories.imported_pato(folder)
    blobs = [line[:40] for line in git("rev-list", "--all", "--objects").decode().splitlines() if line.endswith(".obo")]
    size = seconds = 0
    for blob in blobs:
        data = git("cat-file", "blob", blob)
        size += len(data)
        seconds += timed(lambda data=data: read(data, "pato-edit.obo"))[0]
    yield Figure(f"import-git of PATO's {len(blobs)} revisions", "s", ours.seconds, seconds, "parsing each", 1)
    yield Figure("PATO's repository", "MB", path.stat().st_size / 1e6, size / 1e6, "its revisions", 0.02)


def trace_pato(folder):
    """The slowest of 40 entities, in a repository that is open."""
    with Repository.open(repositories.pato(folder)) as repository:
        head = repository.log()[0]
        rows = repository.query("SELECT ?c { ?c a owl:Class ; rdfs:label ?l } ORDER BY ?c", at=head)["results"]
        first, *entities = (row["c"]["value"] for row in random.Random(0).sample(rows["bindings"], 41))
        yield Figure(
            "The first history in PATO", "ms", 1000 * timed(lambda: repository.history(first))[0], 100, "the limit"
        )
        for what, work in (("An entity's history", repository.history), ("Blame", lambda e: repository.blame(e, head))):
            runs = [timed(lambda work=work, entity=entity: work(entity)) for entity in entities]
            require(all(found for _, found in runs), f"{what} found nothing")
            yield within(f"{what} in PATO", max(seconds for seconds, _ in runs), 0.1)


def query_pato(folder):
    def kinds(answers):
        return {row["kind"]["value"] for row in answers["results"]["bindings"]}

    path = repositories.pato(folder)
    with Repository.open(path) as repository:
        ours, across = timed(lambda: repository.query(PATTERN, across=True))
    with Repository.open(path) as repository:
        peer, each = timed(lambda: [repository.query(PATTERN, at=version) for version in repository.log()])
    require(kinds(across) == set().union(*map(kinds, each)) != set(), "the answers differ")
    yield Figure("A pattern across PATO's versions", "s", ours, peer, "each version in turn", 1 / 100)


def _costs(commands):
    return {name: cost([*CLI, *words], status) for name, (status, *words) in commands.items()}


def _of_size(folder, is_tenth):
    old, new, path = (folder / name for name in ("old.obo", "new.obo", "size.ontotrail"))
    for file, data in zip((old, new), repositories.go_documents(is_tenth, 1), strict=True):
        file.write_bytes(data)
    path.unlink(missing_ok=True)
    cost([*CLI, "init", path])
    return _costs({"commit": (0, "commit", path, old), "diff": (1, "diff", old, new), "verify": (0, "verify", path)})


def _of_length(folder, versions):
    def documents():
        terms = [f"[Term]\nid: Z:{number}\nname: term {number}\nis_a: Z:{number // 2}\n" for number in range(1, 300)]
        while True:
            yield "\n".join(["ontology: zoo\n", *terms]).encode()
            terms.append(terms.pop(0).replace("name: ", "name: new "))

    path = repositories.of_documents(folder / f"long-{versions}.ontotrail", islice(documents(), versions))
    commands, copy = {"verify": (0, "verify", path), "reindex": (0, "reindex", path)}, folder / "copy.ontotrail"
    for form in ("trig", "tags", "owl-s-t"):
        commands[f"export-history as {form}"] = 0, "export-history", path, "-o", folder / form, "--form", form
    copy.unlink(missing_ok=True)
    cost([*CLI, "init", copy])
    return _costs(commands | {"import-history": (0, "import-history", copy, folder / "trig")})


def growth(folder):
    for what, measure, sizes in (("versions", _of_length, (100, 1000)), ("triples", _of_size, (True, False))):
        small, big = (measure(folder, size) for size in sizes)
        for name, ours in big.items():
            yield from compared(f"{name} with ten times the {what}", ours, small[name], "a tenth", 12, 12)
