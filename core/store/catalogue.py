"""The projects and models of a repository."""

import os
from pathlib import Path
from uuid import uuid4

from ..errors import NotFoundError, RepositoryError
from .database import Database
from .operations import Operations
from .records import Model, Project

DEFAULT_PROJECT = "default"


def checked_name(name: str, what: str) -> str:
    name = name.strip()
    if not name or not name.isprintable() or "/" in name:
        raise RepositoryError(f"{name!r} cannot name a {what}: a name is one line of text without a slash")
    return name


class Catalogue:
    def __init__(self, database: Database, operations: Operations) -> None:
        self._database = database
        self._operations = operations
        self._folder = database.path.resolve().parent

    def projects(self) -> list[Project]:
        rows = self._database.rows("SELECT name, uuid, key FROM project WHERE NOT removed ORDER BY key")
        return [Project(name, f"urn:uuid:{uuid}", key) for name, uuid, key in rows]

    def project(self, name: str) -> Project:
        projects = self.projects()
        for project in projects:
            if project.name == name:
                return project
        raise NotFoundError(f"there is no project {name!r}{_among([project.name for project in projects])}")

    def create_project(self, name: str) -> Project:
        name = checked_name(name, "project")
        with self._database.writing():
            self._database.insert("project", uuid=str(uuid4()), name=name)
            self._operations.check_names()
            return self.project(name)

    def models(self) -> list[Model]:
        rows = self._database.rows(
            """SELECT model.name, project.name, model.uuid, branch, working_file, model.key
               FROM model JOIN project ON project.key = model.project
               WHERE NOT model.removed AND NOT project.removed ORDER BY project.key, model.key"""
        )
        return [
            Model(name, project, f"urn:uuid:{uuid}", branch, self._absolute(file) if file else None, key)
            for name, project, uuid, branch, file, key in rows
        ]

    def matching(self, name: str) -> list[Model]:
        return [model for model in self.models() if name in (model.name, f"{model.project}/{model.name}")]

    def model(self, name: str | None) -> Model:
        """By `name` or `project/name`. With no name, the only model."""
        found = self.models() if name is None else self.matching(name)
        if len(found) == 1:
            return found[0]
        if found:
            raise NotFoundError(f"say which model is meant{_among([f'{m.project}/{m.name}' for m in found])}")
        if name is None:
            raise NotFoundError("no version has been saved in this repository yet")
        raise NotFoundError(f"there is no model {name!r}{_among([model.name for model in self.models()])}")

    def model_with_key(self, key: int) -> Model:
        for model in self.models():
            if model._key == key:
                return model
        raise NotFoundError("that model has been removed")

    def create_model(self, name: str) -> Model:
        """`project/name` creates the project too if need be."""
        project_name, _, name = name.rpartition("/")
        name = checked_name(name, "model")
        with self._database.writing():
            wanted = [project for project in self.projects() if project_name.strip() in ("", project.name)]
            project = wanted[0] if wanted else self.create_project(project_name or DEFAULT_PROJECT)
            key = self._database.insert("model", uuid=str(uuid4()), project=project._key, name=name)
            self._operations.check_names()
            return self.model_with_key(key)

    def set_working_file(self, model: Model, path: Path | None) -> None:
        self._database.run("UPDATE model SET working_file = ? WHERE key = ?", path and self._stored(path), model._key)

    def _stored(self, path: Path) -> str | bytes:
        """Relative inside the repository's folder, so that the two can move together."""
        path = path.resolve()
        text = (path.relative_to(self._folder) if path.is_relative_to(self._folder) else path).as_posix()
        return text if text.isprintable() else os.fsencode(text)

    def _absolute(self, stored: str | bytes) -> Path:
        return self._folder / os.fsdecode(stored)


def _among(names: list[str]) -> str:
    return f"; choose from {', '.join(map(repr, names))}" if names else ""
