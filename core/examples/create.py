"""Makes an example repository by name."""

from pathlib import Path

from ..progress import Progress, silent

EXAMPLES = ("farm", "zip-code", "people", "services")


def create_example(name: str, folder: Path, progress: Progress = silent) -> Path:
    """Makes an example in a folder, unless it is there, and returns the repository."""
    path = folder / f"{name}.ontotrail"
    if not path.exists():
        # Imported here, since the command line needs the names at every start.
        from ..verbs.new_repository import run_in_repository
        from .contents import fill_example

        folder.mkdir(parents=True, exist_ok=True)
        run_in_repository(path, fill_example, name, folder, progress=progress)
    return path
