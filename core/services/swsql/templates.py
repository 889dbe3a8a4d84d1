"""The paper's 16 operation templates, written for the example of services."""

import tomllib
from importlib.resources import files


def swsql_templates() -> dict[str, str]:
    return tomllib.loads((files("ontotrail.resources") / "demo" / "swsql-templates.toml").read_text(encoding="utf-8"))
