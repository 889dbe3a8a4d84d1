"""Setting a git checkout up to merge and compare ontologies with Ontotrail, and undoing that."""

from ..git.setup import PATTERNS, install, is_installed, uninstall

__all__ = ["PATTERNS", "install", "is_installed", "uninstall"]
