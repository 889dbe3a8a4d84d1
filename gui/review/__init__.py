"""What a reviewer does with changes: tick, comment, answer renames, revert, search and export."""
