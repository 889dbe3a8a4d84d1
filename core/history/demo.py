"""Builds the demo history from the edits listed in resources/demo."""

import tomllib
from collections.abc import Iterator
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from ..files import replace_file
from ..progress import Progress, silent
from ..store.records import MAIN
from ..store.store import Store
from ..syntax.read import read
from .dates import moment_of
from .recording import set_head
from .refs import resolve
from .saving import Details, save

_WORKING_FILE = "farm.ttl"


def _edited(blocks: dict[str, str], step: dict[str, Any]) -> dict[str, str]:
    """A step's `write` holds one paragraph of Turtle for each entity, which replaces the one with its first word."""
    blocks = blocks | {text.split()[0]: text.strip() for text in step.get("write", "").split("\n\n") if text.strip()}
    for old, new in step.get("replace", {}).items():
        blocks = {name.replace(old, new): block.replace(old, new) for name, block in blocks.items()}
    return {name: block for name, block in blocks.items() if name not in step.get("drop", ())}


def _documents() -> Iterator[tuple[dict[str, Any], bytes]]:
    script = tomllib.loads((files("ontotrail.resources") / "demo" / "farm.toml").read_text(encoding="utf-8"))
    steps = {step["label"]: step for step in script["version"]}
    states = {MAIN: {"prefixes": script["prefixes"].strip()}}
    for label, step in steps.items():
        blocks = _edited(states[step.get("from", MAIN)], steps[step.get("merge", label)])
        states[label] = states[step.get("branch", MAIN)] = blocks
        text = "\n\n".join(blocks.values())
        yield step, f"{text}\n".replace("$VERSION", step.get("from", label).removeprefix("v")).encode()


def create_demo(folder: Path, progress: Progress = silent) -> Path:
    """Makes the demo in a folder, unless it is there. Returns the repository."""
    path = folder / "farm.ontotrail"
    if path.exists():
        return path
    folder.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    partial.unlink(missing_ok=True)
    documents = list(_documents())
    with Store.create(partial) as store, store.database.writing():
        model = store.catalogue.create_model("demo/farm")
        store.catalogue.set_working_file(model, folder / _WORKING_FILE)
        for position, (step, data) in enumerate(documents):
            progress("Making the demo", position / len(documents))
            if "from" in step:
                set_head(store, model._key, step["branch"], resolve(store, step["from"])._key)
            parents = tuple(resolve(store, ref).id for ref in (MAIN, step["merge"])) if "merge" in step else ()
            details = Details(step["message"], step["label"], step["author"], step.get("branch"), parents=parents)
            details = replace(details, recorded=moment_of(step["date"]))
            save(store, model, data, _WORKING_FILE, read(data, _WORKING_FILE), details)
    if not (folder / _WORKING_FILE).exists():
        replace_file(folder / _WORKING_FILE, documents[-1][1])
    partial.replace(path)
    return path
