"""Adds the manual to every build, so that no generated page is kept in git. All else is in pyproject.toml."""

from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent


class BuildWithManual(build_py):
    def run(self) -> None:
        from mkdocs.commands.build import build
        from mkdocs.config import load_config

        super().run()
        if self.editable_mode:
            resources = ROOT / "resources"
        else:
            resources = Path(self.build_lib).resolve() / "ontotrail" / "resources"
        # A broken link fails the tests. It need not keep anyone from installing.
        build(load_config(str(ROOT / "mkdocs.yml"), site_dir=str(resources / "manual"), strict=False))


setup(cmdclass={"build_py": BuildWithManual})
