"""A program that was written against a release keeps working. Each JSON file here lists what one release offered."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from support.surface import surface

RECORDS = sorted(Path(__file__).parent.glob("*-release.json"))


@pytest.fixture(scope="module")
def today():
    return surface()


@pytest.fixture(params=RECORDS, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def signature_breaks(old, new):
    """Returns how calls that fitted the old parameters fail with the new, or mean something else."""
    breaks = []
    by_name = {parameter["name"]: parameter for parameter in new}
    for position, parameter in enumerate(old):
        name = parameter["name"]
        now = by_name.get(name)
        if now is None:
            breaks.append(f"{name} is gone")
        elif parameter["by"] != "keyword_only" and (now["by"], new.index(now)) != (parameter["by"], position):
            breaks.append(f"{name} has moved")
        elif "default" in parameter and now.get("default") != parameter["default"]:
            breaks.append(f"{name} has another default")
    old_names = {parameter["name"] for parameter in old}
    for parameter in new:
        if parameter["name"] not in old_names and "default" not in parameter:
            breaks.append(f"{parameter['name']} is new and required")
    return breaks


def argument_breaks(old, new):
    if new is None:
        return ["it is gone"]
    breaks = []
    if new["values"] != old["values"]:
        breaks.append("it takes another number of values")
    if new["required"] and not old["required"]:
        breaks.append("it is required now")
    if "choices" in new and not set(old.get("choices", ["anything"])) <= set(new["choices"]):
        breaks.append("it has fewer choices")
    return breaks


def command_breaks(old, new):
    breaks = []
    positionals = dict(enumerate(new["positionals"]))
    for position, argument in enumerate(old["positionals"]):
        breaks += [f"argument {position + 1}: {why}" for why in argument_breaks(argument, positionals.get(position))]
    for flag, argument in old["flags"].items():
        breaks += [f"{flag}: {why}" for why in argument_breaks(argument, new["flags"].get(flag))]
    added = new["positionals"][len(old["positionals"]) :]
    added += [argument for flag, argument in new["flags"].items() if flag not in old["flags"]]
    if any(argument["required"] for argument in added):
        breaks.append("a new argument is required")
    return breaks


def test_the_first_release_is_on_record():
    assert [path.name for path in RECORDS][:1] == ["first-release.json"]


def test_every_name_and_parameter_of_the_api_is_still_there(released, today):
    assert released["api"].keys() <= today["api"].keys()
    for name, old in released["api"].items():
        new = today["api"][name]
        assert set(old.get("bases", ())) <= set(new.get("bases", ())), name
        assert set(old.get("attributes", ())) <= set(new.get("attributes", ())), name
        assert signature_breaks(old.get("parameters", []), new.get("parameters", [])) == [], name
        for method, parameters in old.get("methods", {}).items():
            assert method in new["methods"], f"{name}.{method}"
            assert signature_breaks(parameters, new["methods"][method]) == [], f"{name}.{method}"


def test_every_command_and_flag_is_still_there(released, today):
    assert released["commands"].keys() <= today["commands"].keys()
    for name, old in released["commands"].items():
        assert command_breaks(old, today["commands"][name]) == [], name


def test_the_window_takes_the_flags_that_it_took():
    shown = subprocess.run(
        [sys.executable, "-m", "ontotrail.gui", "--help"], capture_output=True, text=True, check=True
    )
    assert {"--demo", "--merge", "--version"} <= set(shown.stdout.split())


def test_every_route_is_still_there(released, today):
    for path, methods in released["routes"].items():
        assert set(methods) <= set(today["routes"].get(path, ())), path


def test_a_break_would_be_noticed():
    ref = {"name": "ref", "by": "positional_or_keyword"}
    message = {"name": "message", "by": "positional_or_keyword", "default": "''"}
    assert signature_breaks([ref, message], [ref]) == ["message is gone"]
    assert signature_breaks([ref, message], [message, ref]) == ["ref has moved", "message has moved"]
    assert signature_breaks([message], [message, ref]) == ["ref is new and required"]
    flag = {"values": None, "required": False, "choices": ["json", "text"]}
    old = {"positionals": [], "flags": {"--format": flag}}
    assert command_breaks(old, {"positionals": [], "flags": {}}) == ["--format: it is gone"]
    fewer = {"positionals": [], "flags": {"--format": flag | {"choices": ["text"]}}}
    assert command_breaks(old, fewer) == ["--format: it has fewer choices"]
