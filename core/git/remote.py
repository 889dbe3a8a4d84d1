"""A git remote that holds a shared repository. docs/file-format.md describes what is put there."""

from __future__ import annotations

import json
import os
import re
import time
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryFile

from ..errors import GitError
from ..files import remove_folder
from ..history.author import default_author
from ..history.version_record import Record
from ..store.documents import digest
from ..store.records import MAIN, time_text
from ..store.store import Store
from .command import Git
from .state import FORMAT, TABLES, State, empty_state, row_id

_DATA = "refs/heads/ontotrail-data"
_STATE_FILE = "state.json"
_UNSAFE = re.compile(r'[\x00-\x1f"\\/:*?<>|~]|^[. ]|[. ]$')
# By path, the model and branch whose newest document stands there.
Files = dict[str, list[str]]


def safe_name(name: str) -> str:
    return _UNSAFE.sub("_", name) or "_"


def cache_of(repository: Path) -> Path:
    return repository.resolve().with_name(f".{repository.name}.git")


def _plain_files(state: State) -> Files:
    """`project/model/file` for each model's main branch, and `project/model/branches/name/file` for the others."""
    files: Files = {}
    for key, branch in state["branch"].items():
        uuid, name = json.loads(key)
        model = state["model"][row_id(uuid)]
        project, version = state["project"][row_id(model["project"])], state["version"][row_id(uuid, branch["head"])]
        names = [json.loads(other)[1] for other in state["branch"] if json.loads(other)[0] == uuid]
        is_main = name == (MAIN if MAIN in names else names[0])
        parts = [project["name"], model["name"], *(() if is_main else ("branches", name)), version["file_name"]]
        if not (model["removed"] or project["removed"]):
            files.setdefault("/".join(map(safe_name, parts)), [uuid, name])
    return files


def _head_document(state: State, uuid: str, branch: str) -> str:
    checksum: str = state["version"][row_id(uuid, state["branch"][row_id(uuid, branch)]["head"])]["document"]
    return checksum


class Remote:
    """Creating one fetches, into a cache beside the repository that can be deleted at any time."""

    def __init__(self, url: str, cache: Path) -> None:
        self.url, self._git = url, Git(cache, url)
        if cache.is_dir() and self._git.answer("config", "remote.origin.url") == url:
            self._git("fetch", "--quiet", "--prune", "origin", "+refs/heads/*:refs/heads/*")
        else:
            remove_folder(cache)
            Git(cache.parent, url)("clone", "--quiet", "--bare", "--origin", "origin", "--", url, str(cache))
        self._main = self._git.text("symbolic-ref", "HEAD")
        self._tips = {ref: self._git.answer("rev-parse", "-q", "--verify", ref) for ref in (self._main, _DATA)}
        self._files: Files = {}
        self._edited: dict[str, bytes] = {}
        self.state, self._stored = empty_state(), empty_state()
        if self._tips[_DATA]:
            try:
                self._read_state()
            except (ValueError, KeyError, TypeError, AttributeError) as error:
                raise GitError(f"{url}: its {_STATE_FILE} is damaged ({type(error).__name__}: {error})") from error

    def _read_state(self) -> None:
        text = self._git("cat-file", "blob", f"{_DATA}:{_STATE_FILE}")
        stored = json.loads(text)
        if stored["format"] > FORMAT:
            raise GitError(f"{self.url}: a newer Ontotrail wrote it; upgrade Ontotrail to use it")
        self._main, self._files, self._stored = stored["branch"], stored["files"], stored["tables"]
        if not self._main.startswith("refs/heads/") or not self._main.isprintable():
            raise ValueError("its branch is no branch")
        self._tips[self._main] = self._git.answer("rev-parse", "-q", "--verify", self._main)
        # Only known columns, since their names go into SQL.
        self.state = {
            name: {key: {column: row[column] for column in table.columns} for key, row in self._stored[name].items()}
            for name, table in TABLES.items()
        }
        for path, (uuid, branch) in self._files.items():
            self._take_in_edit(path, uuid, branch)

    def _file(self, path: str) -> bytes | None:
        tip = self._tips[self._main]
        blobs = self._git.blobs_at([tip], path) if tip else {}
        return self._git("cat-file", "blob", blobs[tip]) if tip and blobs else None

    def _take_in_edit(self, path: str, uuid: str, branch: str) -> None:
        """A plain file that was edited with git alone becomes a version, with the same id for everyone."""
        data, head = self._file(path), self.state["branch"][row_id(uuid, branch)]
        if data is None or (checksum := digest(data)) == _head_document(self.state, uuid, branch):
            return
        last = self._git("log", "-1", "--no-show-signature", "--format=%an%n%ct%n%B", self._main, "--", path)
        author, seconds, message = last.decode(errors="replace").split("\n", 2)
        moment, parent = (
            time_text(datetime.fromtimestamp(int(seconds), UTC)),
            self.state["version"][row_id(uuid, head["head"])],
        )
        record = Record(
            head["head"], message.strip(), author, moment, parent["base_iri"], parent["file_name"], branch, moment
        )
        head["head"], self._edited[checksum] = record.id(checksum), data
        self.state["version"][row_id(uuid, head["head"])] = {"document": checksum, **record._asdict()}

    def document(self, checksum: str) -> bytes:
        data = self._edited.get(checksum) or self._git("cat-file", "blob", f"{_DATA}:documents/{checksum}")
        if digest(data) != checksum:
            raise GitError(f"{self.url}: the document {checksum[:12]} does not match its checksum")
        return data

    def publish(self, store: Store, state: State, message: str) -> bool:
        """Adds a commit to both branches, or to neither. Returns whether there was anything to add."""
        if state == self._stored:
            return False
        files = _plain_files(state)
        if taken := [path for path in files.keys() - self._files.keys() if self._file(path) is not None]:
            raise GitError(f"{self.url}: it has a file {taken[0]} already, which Ontotrail did not put there")

        def document(checksum: str) -> bytes:
            return store.documents.get(store.documents.key_of(checksum) or 0)

        stored = {"format": FORMAT, "branch": self._main, "files": files, "tables": state}
        known = _documents(self._stored)
        data = [(f"documents/{each}", each) for each in _documents(state) if each not in known]
        plain = [(path, _head_document(state, *place)) for path, place in files.items()]
        with TemporaryFile() as script:
            script.writelines(self._commit(_DATA, message, ((path, document(each)) for path, each in data)))
            script.writelines(_file_commands([(_STATE_FILE, json.dumps(stored, indent=1).encode())]))
            script.writelines(self._commit(self._main, message, ((path, document(each)) for path, each in plain)))
            script.writelines(
                f"D {json.dumps(path, ensure_ascii=False)}\n".encode() for path in self._files.keys() - files
            )
            script.seek(0)
            self._git("fast-import", "--quiet", feed=script)
        self._git("push", "--quiet", "--atomic", "origin", f"{self._main}:{self._main}", f"{_DATA}:{_DATA}")
        return True

    def _commit(self, ref: str, message: str, files: Iterable[tuple[str, bytes]]) -> Iterator[bytes]:
        name = re.sub(r"[<>\n]", " ", default_author())
        identity = self._git.answer("var", "GIT_COMMITTER_IDENT") or f"{name} <> {int(time.time())} +0000"
        yield os.fsencode(f"commit {ref}\ncommitter {identity}\n")
        yield b"data %d\n%b\n" % (len(message.encode()), message.encode())
        yield f"from {self._tips[ref]}\n".encode() if self._tips[ref] else b""
        yield from _file_commands(files)


def _documents(state: State) -> dict[str, None]:
    rows = (row for table in ("version", "version_import") for row in state[table].values())
    return dict.fromkeys(row["document"] for row in rows if row["document"])


def _file_commands(files: Iterable[tuple[str, bytes]]) -> Iterator[bytes]:
    for path, data in files:
        yield from (f"M 100644 inline {path}\ndata {len(data)}\n".encode(), data, b"\n")
