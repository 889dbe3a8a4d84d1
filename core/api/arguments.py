"""Turns the failure that a wrong argument causes into an error that names the argument.

Arguments are looked at only once a call has failed. So a call costs nothing more, and whatever happened to work in
an earlier release, such as a Path where a string is declared, goes on working.
"""

from __future__ import annotations

import inspect
import typing
from collections.abc import Callable, Mapping
from functools import wraps
from types import UnionType
from typing import Any, ParamSpec, TypeVar

from ..errors import ArgumentError, OntotrailError

P = ParamSpec("P")
T = TypeVar("T")


def explains_arguments(function: Callable[P, T]) -> Callable[P, T]:
    """Decorates a public function."""

    @wraps(function)
    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        try:
            return function(*arguments, **keywords)
        except OntotrailError:
            raise
        except Exception as error:
            if fault := _first_fault(function, arguments, keywords):
                raise ArgumentError(f"{function.__name__}: {fault}") from error
            raise

    return call


def methods_explain_arguments(cls: type[T]) -> type[T]:
    """Decorates each public method of a class, the inherited ones too."""
    for name in dir(cls):
        if name.startswith("_"):
            continue
        member = inspect.getattr_static(cls, name)
        if isinstance(member, classmethod):
            setattr(cls, name, classmethod(explains_arguments(member.__func__)))
        elif inspect.isfunction(member):
            setattr(cls, name, explains_arguments(member))
    return cls


def is_yes(value: object, name: str) -> bool:
    """Reads an argument that gives a permission. Text is refused, since Python would take "no" for a yes."""
    if isinstance(value, str | bytes) and value:
        raise ArgumentError(f"{name} must be True or False, and cannot be {_described(value)}")
    return bool(value)


def _first_fault(function: Callable[..., object], arguments: tuple[Any, ...], keywords: dict[str, Any]) -> str:
    import rdflib

    from ... import core as public

    try:
        given = inspect.signature(function).bind(*arguments, **keywords).arguments
    except TypeError:
        # Python's own error says which argument is missing or unknown.
        return ""
    public_names = {name: getattr(public, name) for name in public.__all__}
    declared = typing.get_type_hints(function, localns={"rdflib": rdflib} | public_names)
    for name, value in given.items():
        if name in declared and not _is_instance(value, declared[name]):
            return f"{name} must be {function.__annotations__[name]}, and cannot be {_described(value)}"
        if isinstance(value, str) and not _is_text(value):
            return f"{name} holds a character that is no text: {_described(value)}"
    return ""


def _is_instance(value: Any, declared: Any) -> bool:
    origin = typing.get_origin(declared)
    parameters = typing.get_args(declared)
    if origin in (typing.Union, UnionType):
        return any(_is_instance(value, alternative) for alternative in parameters)
    if declared is float:
        return isinstance(value, int | float)
    if not isinstance(value, origin or declared):
        return False
    if isinstance(value, Mapping) and len(parameters) == 2:
        key_type, value_type = parameters
        return all(_is_instance(key, key_type) and _is_instance(item, value_type) for key, item in value.items())
    if isinstance(value, list | tuple | set | bytes) and len(parameters) == 1:
        return all(_is_instance(item, parameters[0]) for item in value)
    return True


def _is_text(value: str) -> bool:
    return "\0" not in value and value == value.encode(errors="replace").decode()


def _described(value: object) -> str:
    text = ascii(value)
    if len(text) > 60:
        return f"a value of type {type(value).__name__}"
    return text
