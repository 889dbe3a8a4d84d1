"""Finds the primitive or operation that a step names, and calls it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from difflib import get_close_matches
from inspect import signature

from ..errors import EditError
from .draft import Draft
from .operations import OPERATIONS
from .primitives import PRIMITIVES
from .script import Step


def _camel(name: str) -> str:
    return "".join(word.title() for word in name.split("_"))


def by_name(functions: Iterable[Callable[..., object]]) -> dict[str, Callable[..., object]]:
    return {_camel(function.__name__): function for function in functions}


ON_CONTENT = by_name((*PRIMITIVES, *OPERATIONS))


def usage(name: str, function: Callable[..., object]) -> str:
    words = [_camel(each) for each in list(signature(function).parameters)[1:]]
    return f"{name}({', '.join(['model'] * (name in ON_CONTENT) + [word[0].lower() + word[1:] for word in words])})"


def name_among(step: Step, names: Iterable[str]) -> str:
    known = {name.lower(): name for name in names}
    if step.name.lower() not in known:
        hint = "".join(f"; did you mean {known[name]}?" for name in get_close_matches(step.name.lower(), known, 1))
        raise EditError(f"there is no such primitive{hint}")
    return known[step.name.lower()]


def call(name: str, function: Callable[..., object], subject: object, arguments: tuple[str, ...]) -> object:
    try:
        signature(function).bind(subject, *arguments)
    except TypeError:
        raise EditError(f"it has the wrong number of arguments; write {usage(name, function)}") from None
    return function(subject, *arguments)


def run_on(draft: Draft, step: Step) -> object:
    """The step's arguments are those after the model."""
    name = name_among(step, ON_CONTENT)
    return call(name, ON_CONTENT[name], draft, step.arguments)
