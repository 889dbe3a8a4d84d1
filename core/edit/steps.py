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

StepFunction = Callable[..., object]


def _camel_case(name: str) -> str:
    return "".join(map(str.title, name.split("_")))


def by_step_name(functions: Iterable[StepFunction]) -> dict[str, StepFunction]:
    """Lists functions under the names that a script calls them by: `add_class` under AddClass."""
    return {_camel_case(function.__name__): function for function in functions}


CONTENT_STEPS = by_step_name((*PRIMITIVES, *OPERATIONS))


def usage(name: str, function: StepFunction) -> str:
    """Returns how a script calls a function, as in `AddClass(model, className)`."""
    words = []
    if name in CONTENT_STEPS:
        words.append("model")
    for parameter in list(signature(function).parameters)[1:]:
        first, _, rest = parameter.partition("_")
        words.append(first + _camel_case(rest))
    return f"{name}({', '.join(words)})"


def find_step_name(step: Step, names: Iterable[str]) -> str:
    """Returns the one of `names` that a step calls, whatever its case."""
    known = {name.lower(): name for name in names}
    wanted = step.name.lower()
    if wanted in known:
        return known[wanted]
    if similar := get_close_matches(wanted, known, 1):
        raise EditError(f"there is no such primitive; did you mean {known[similar[0]]}?")
    raise EditError("there is no such primitive")


def call_step(name: str, function: StepFunction, subject: object, arguments: tuple[str, ...]) -> object:
    """Calls a function on what it changes, after checking the number of arguments."""
    try:
        signature(function).bind(subject, *arguments)
    except TypeError:
        raise EditError(f"it has the wrong number of arguments; write {usage(name, function)}") from None
    return function(subject, *arguments)


def run_step(draft: Draft, step: Step) -> object:
    """Runs a step on a draft. The step's arguments are those after the model."""
    name = find_step_name(step, CONTENT_STEPS)
    return call_step(name, CONTENT_STEPS[name], draft, step.arguments)
