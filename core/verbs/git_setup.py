"""Setting a git checkout up to merge and compare ontologies with Ontotrail, and undoing that."""

from ..git.setup import install, is_installed, uninstall

__all__ = ["install", "is_installed", "uninstall"]
