"""Builds the demo history from the edits listed in resources/demo."""

import tomllib
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any

from ..files import replace_file
from ..progress import Progress, silent
from ..store.store import Store
from ..syntax.read import read
from .dates import moment_of
from .saving import Details, save

_WORKING_FILE = "farm.ttl"


def _documents() -> Iterator[tuple[dict[str, Any], bytes]]:
    """A step's `write` holds one paragraph of Turtle for each entity, which replaces the one with its first word."""
    script = tomllib.loads((files("ontotrail.resources") / "demo" / "farm.toml").read_text(encoding="utf-8"))
    blocks: dict[str, str] = {"prefixes": script["prefixes"].strip()}
    for step in script["version"]:
        blocks |= {block.split()[0]: block.strip() for block in step.get("write", "").split("\n\n") if block.strip()}
        for name in step.get("drop", ()):
            del blocks[name]
        for old, new in step.get("replace", {}).items():
            blocks = {name.replace(old, new): block.replace(old, new) for name, block in blocks.items()}
        text = "\n\n".join(blocks.values())
        yield step, f"{text}\n".replace("$VERSION", step["label"].removeprefix("v")).encode()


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
            moment = moment_of(step["date"])
            details = Details(step["message"], step["label"], step["author"], recorded=moment)
            save(store, model, data, _WORKING_FILE, read(data, _WORKING_FILE), details)
    if not (folder / _WORKING_FILE).exists():
        replace_file(folder / _WORKING_FILE, documents[-1][1])
    partial.replace(path)
    return path
