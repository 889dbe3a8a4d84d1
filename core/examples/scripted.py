"""Builds the example histories from the edits listed in resources/demo."""

import tomllib
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

from ..history.dates import moment_of
from ..history.details import Details
from ..history.saved_queries import SavedQuery, save_query
from ..history.version_record import set_head
from ..progress import Progress, tracked
from ..store.records import MAIN, Model
from ..verbs.commit import commit_document
from ..verbs.models import create_model
from ..verbs.source import Source

# One `[[version]]` table of a script.
Step = dict[str, Any]
# The paragraphs of a Turtle document, each by its first word.
Blocks = dict[str, str]


def fill_from_script(source: Source, name: str, progress: Progress) -> Model:
    script = tomllib.loads((files("ontotrail.resources") / "demo" / f"{name}.toml").read_text(encoding="utf-8"))
    model = create_model(source, f"demo/{name}")
    for step, data in tracked(list(_documents(script)), progress, "Making the example", 1):
        _save_step(source, model, step, data)
    for query in script.get("query", ()):
        save_query(source.store, model, query["name"], SavedQuery(query["language"], query["text"]))
    return model


def _documents(script: dict[str, Any]) -> Iterator[tuple[Step, bytes]]:
    steps = {step.get("label", step["date"]): step for step in script["version"]}
    states = {MAIN: {"prefixes": script["prefixes"].strip()}}
    for label, step in steps.items():
        # A merge makes the edits of the step that it names.
        edits = steps[step.get("merge", label)]
        blocks = _edited(states[step.get("from", MAIN)], edits)
        states[label] = states[step.get("branch", MAIN)] = blocks
        version_number = step.get("from", label).removeprefix("v")
        text = "\n\n".join(blocks.values()) + "\n"
        yield step, text.replace("$VERSION", version_number).encode()


def _edited(blocks: Blocks, step: Step) -> Blocks:
    """Makes a step's edits: `write` adds or replaces paragraphs, `replace` swaps words, `drop` removes paragraphs."""
    blocks = dict(blocks)
    for paragraph in step.get("write", "").split("\n\n"):
        if paragraph.strip():
            blocks[paragraph.split()[0]] = paragraph.strip()
    for old, new in step.get("replace", {}).items():
        blocks = {name.replace(old, new): block.replace(old, new) for name, block in blocks.items()}
    for name in step.get("drop", ()):
        blocks.pop(name, None)
    return blocks


def _save_step(source: Source, model: Model, step: Step, data: bytes) -> None:
    if "from" in step:
        # Not the verb, since a fresh example should have nothing to undo.
        set_head(source.store, model, step["branch"], source.version(step["from"]))
    parents: tuple[str, ...] = ()
    if "merge" in step:
        parents = (source.version(MAIN).id, source.version(step["merge"]).id)
    details = Details(
        message=step["message"],
        label=step.get("label"),
        author=step["author"],
        branch=step.get("branch"),
        recorded=moment_of(step["date"]),
        parents=parents,
    )
    commit_document(source, data, f"{model.name}.ttl", model.full_name, details)
