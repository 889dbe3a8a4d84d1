"""Whatever a program passes, a call either works or raises an OntotrailError."""

import inspect
import re
from contextlib import suppress
from pathlib import Path

import pytest
from rdflib import Graph

import ontotrail.core as ontotrail
from ontotrail.core import OntotrailError, Repository
from support import write
from support.surface import api_surface

BAD_VALUES = [None, -1, 1.5, object(), b"bytes", ["a", 1], {"a": 1}, "", "no such\nthing", "nul\0", "\udcff"]
# These take a URL, where a bad value must not be tried as an address, or start the reasoner for each value.
LEFT_OUT = {"close", "clone", "pull", "push", "publish", "fetch", "check", "bisect"}


def public_methods(cls):
    return [name for name in dir(cls) if not name.startswith("_") and name not in LEFT_OUT]


@pytest.fixture
def repository(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Repository.create("zoo.ontotrail") as created:
        created._source.store.database.run("PRAGMA synchronous = OFF")
        created.commit(write(tmp_path / "zoo.ttl", ":Goat a owl:Class ."), label="v1")
        yield created


def good_value(name, repository):
    values = {"item": repository.version("v1"), "graph": Graph(), "choices": {}, "entity": ":Goat", "syntax": "turtle"}
    values |= dict.fromkeys(["ref", "old", "new"], "v1")
    values |= dict.fromkeys(["source", "base", "ours", "theirs"], "zoo.ttl")
    values |= {"patch": "TX .\nTC .\n", "text": "ASK {}", "script": "AddClass(zoo, Pig)", "instances": "zoo"}
    return values.get(name, "other")


def try_bad_values(function, required):
    """Gives each parameter each bad value in turn, and returns the calls that raised another error."""
    failures = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.default is False or parameter.default is True:
            continue
        for value in BAD_VALUES:
            try:
                with suppress(OntotrailError):
                    result = function(**required | {name: value})
                    if isinstance(result, Repository):
                        result.close()
            except Exception as error:
                failures.append(f"{name}={value!r}: {error!r}")
    return failures


def required_arguments(function, repository, **overrides):
    parameters = inspect.signature(function).parameters.values()
    names = [parameter.name for parameter in parameters if parameter.default is parameter.empty]
    return {name: overrides.get(name, good_value(name, repository)) for name in names}


@pytest.mark.parametrize("name", public_methods(Repository))
def test_the_methods_of_a_repository(repository, name):
    method = getattr(repository, name)
    assert try_bad_values(method, required_arguments(method, repository)) == []


@pytest.mark.parametrize("name", public_methods(ontotrail.Services))
def test_the_methods_of_services(repository, name):
    method = getattr(repository.services(), name)
    assert try_bad_values(method, required_arguments(method, repository, category="Goat")) == []


@pytest.mark.parametrize("name", ["report", "apply"])
def test_the_methods_of_a_diff(repository, name):
    method = getattr(repository.diff("v1", "v1"), name)
    assert try_bad_values(method, required_arguments(method, repository)) == []


@pytest.mark.parametrize("name", ["read", "serialize", "compare", "merge_files", "patched", "migrate"])
def test_the_functions(repository, name):
    function = getattr(ontotrail, name)
    required = required_arguments(function, repository, path="zoo.ttl", old="zoo.ttl", new="zoo.ttl")
    assert try_bad_values(function, required) == []


def test_the_error_names_the_argument(repository):
    with pytest.raises(OntotrailError, match=r"commit: message must be str, and cannot be 7"):
        repository.commit("zoo.ttl", 7)
    with pytest.raises(OntotrailError, match="url must be"):
        repository.push(7)
    with pytest.raises(OntotrailError, match="a path or an rdflib graph"):
        ontotrail.check(7)


def test_every_public_function_and_method_is_called_by_a_test_of_its_own():
    others = [path for path in Path(__file__).parent.glob("test_*.py") if path != Path(__file__)]
    text = "\n".join(path.read_text(encoding="utf-8") for path in others)
    names = set()
    for name, entry in api_surface().items():
        names.update(entry.get("methods", ()))
        if "parameters" in entry:
            names.add(name)
    assert sorted(name for name in names if not re.search(rf"\b{name}\(", text)) == []


def test_what_would_pass_for_something_else_is_refused(repository):
    repository.commit("zoo.ttl")
    with pytest.raises(OntotrailError, match="drop_data must be True or False"):
        repository.commit("zoo.ttl", drop_data="no")
    with pytest.raises(OntotrailError, match="must be text"):
        repository.restore(None)
    assert len(repository.log()) == 2
