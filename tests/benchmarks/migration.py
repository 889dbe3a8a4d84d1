"""Migrates tables of growing size, and fails if memory grows with them. Run it as `python migration.py`."""

import sys
import tempfile
from pathlib import Path

from measuring import CLI, cost

OLD = "ontology: farm\n\n[Term]\nid: FARM:2\nname: pig\n\n[Term]\nid: FARM:3\nname: hog\n"
NEW = OLD + "is_obsolete: true\nreplaced_by: FARM:2\n"


def megabytes_for(folder, rows):
    table, output = folder / "herd.csv", folder / "out.csv"
    with table.open("w") as file:
        file.write("animal,term,note\n")
        # Each row has an id of its own, so that nothing may be kept for each.
        file.writelines(f'TAG:{row},FARM:{2 + row % 2},"fed, weighed"\n' for row in range(rows))
    spent = cost([*CLI, "migrate", folder / "old.obo", folder / "new.obo", table, "-o", output])
    with output.open() as file:
        if sum(",FARM:2," in line for line in file) != rows:
            sys.exit("not every row was migrated")
    print(f"{rows:,} rows: {spent.seconds:.1f} s, {spent.megabytes:.0f} MB", flush=True)
    return spent.megabytes


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        (top / "old.obo").write_text(OLD)
        (top / "new.obo").write_text(NEW)
        small, large = megabytes_for(top, 100_000), megabytes_for(top, 1_000_000)
    sys.exit("memory grows with the table" if large > 1.2 * small else 0)
