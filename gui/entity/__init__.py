"""The Entity panel."""
