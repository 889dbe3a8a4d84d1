"""Builds the example histories from the edits listed in resources/demo."""

import tomllib
from collections.abc import Iterator
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from ..history.dates import moment_of
from ..history.details import Details
from ..history.refs import resolve
from ..history.save import save
from ..history.saved_queries import SavedQuery, save_query
from ..history.version_record import set_head
from ..progress import Progress, tracked
from ..store.records import MAIN, Model
from ..store.store import Store
from ..syntax.read import read


def _edited(blocks: dict[str, str], step: dict[str, Any]) -> dict[str, str]:
    """A step's `write` holds one paragraph of Turtle for each entity, which replaces the one with its first word."""
    blocks = blocks | {text.split()[0]: text.strip() for text in step.get("write", "").split("\n\n") if text.strip()}
    for old, new in step.get("replace", {}).items():
        blocks = {name.replace(old, new): block.replace(old, new) for name, block in blocks.items()}
    return {name: block for name, block in blocks.items() if name not in step.get("drop", ())}


def _documents(script: dict[str, Any]) -> Iterator[tuple[dict[str, Any], bytes]]:
    steps = {step.get("label", step["date"]): step for step in script["version"]}
    states = {MAIN: {"prefixes": script["prefixes"].strip()}}
    for label, step in steps.items():
        blocks = _edited(states[step.get("from", MAIN)], steps[step.get("merge", label)])
        states[label] = states[step.get("branch", MAIN)] = blocks
        text = "\n\n".join(blocks.values())
        yield step, f"{text}\n".replace("$VERSION", step.get("from", label).removeprefix("v")).encode()


def _save_step(store: Store, model: Model, step: dict[str, Any], data: bytes, name: str) -> None:
    if "from" in step:
        set_head(store, model._key, step["branch"], resolve(store, step["from"])._key)
    parents = tuple(resolve(store, ref).id for ref in (MAIN, step["merge"])) if "merge" in step else ()
    details = Details(step["message"], step.get("label"), step["author"], step.get("branch"), parents=parents)
    save(store, model, data, name, read(data, name), replace(details, recorded=moment_of(step["date"])))


def fill_from_script(store: Store, name: str, folder: Path, progress: Progress) -> Model:
    script = tomllib.loads((files("ontotrail.resources") / "demo" / f"{name}.toml").read_text(encoding="utf-8"))
    model = store.catalogue.create_model(f"demo/{name}")
    store.catalogue.set_working_file(model, folder / f"{name}.ttl")
    for step, data in tracked(list(_documents(script)), progress, "Making the example", 1):
        _save_step(store, model, step, data, f"{name}.ttl")
    for query in script.get("query", ()):
        save_query(store, model._key, query["name"], SavedQuery(query["language"], query["text"]))
    return model
