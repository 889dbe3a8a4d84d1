"""Lists all that a program can rely on: the API's names and parameters, the commands and flags, and the routes.

`python tests/support/surface.py > tests/promises/NAME.json` records the installed release. A record never changes.
"""

import argparse
import dataclasses
import inspect
import json
import re
import tempfile
from pathlib import Path

import ontotrail.core as api
from ontotrail.core.cli.main import build_parser


def parameters_of(function):
    found = []
    for parameter in inspect.signature(function).parameters.values():
        entry = {"name": parameter.name, "by": parameter.kind.name.lower()}
        if parameter.default is not parameter.empty:
            entry["default"] = repr(parameter.default)
        found.append(entry)
    return found


def class_surface(cls):
    if issubclass(cls, Exception):
        return {"bases": sorted(base.__name__ for base in cls.__mro__[1:] if base.__name__ in api.__all__)}
    methods, attributes = {}, set()
    if dataclasses.is_dataclass(cls):
        attributes.update(field.name for field in dataclasses.fields(cls))
    for name in dir(cls):
        member = inspect.getattr_static(cls, name)
        if inspect.isfunction(member) or isinstance(member, classmethod):
            methods[name] = parameters_of(getattr(cls, name))
        else:
            attributes.add(name)
    return {
        "methods": {name: parameters for name, parameters in methods.items() if not name.startswith("_")},
        "attributes": sorted(name for name in attributes if not name.startswith("_")),
    }


def api_surface():
    found = {}
    for name in api.__all__:
        value = getattr(api, name)
        if inspect.isclass(value):
            found[name] = class_surface(value)
        elif callable(value):
            found[name] = {"parameters": parameters_of(value)}
        else:
            found[name] = {}
    return found


def argument_surface(action):
    entry = {"values": action.nargs, "required": action.required}
    if action.choices:
        entry["choices"] = sorted(map(str, action.choices))
    return entry


def command_surface(parser):
    positionals, flags = [], {}
    for action in parser._actions:
        if not action.option_strings:
            positionals.append(argument_surface(action))
        for flag in action.option_strings:
            flags[flag] = argument_surface(action)
    return {"positionals": positionals, "flags": flags}


def commands_surface():
    (commands,) = [action for action in build_parser()._actions if isinstance(action, argparse._SubParsersAction)]
    return {name: command_surface(parser) for name, parser in commands.choices.items()}


def routes_surface():
    """Finds the routes as they are made, so that it does not matter how the server is put together."""
    from starlette.routing import Route

    from ontotrail.core.server.guard import Settings
    from ontotrail.core.server.server import Server

    routes, make_route = {}, Route.__init__

    def note_route(route, *arguments, **keywords):
        make_route(route, *arguments, **keywords)
        routes[re.sub(r"\{\w+", "{", route.path)] = sorted(route.methods)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "empty.ontotrail"
        api.Repository.create(path).close()
        Route.__init__ = note_route
        try:
            with Server(path, Settings(port=0)):
                return routes
        finally:
            Route.__init__ = make_route


def surface():
    return {"api": api_surface(), "commands": commands_surface(), "routes": routes_surface()}


if __name__ == "__main__":
    print(json.dumps(surface(), indent=1, sort_keys=True))
