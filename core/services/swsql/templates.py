"""The paper's 16 operation templates, written for the example of services."""

import tomllib
from importlib.resources import files


def swsql_templates() -> dict[str, str]:
    """Returns each template's request, by its title."""
    file = files("ontotrail.resources") / "demo" / "swsql-templates.toml"
    return tomllib.loads(file.read_text(encoding="utf-8"))
