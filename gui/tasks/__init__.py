"""Slow work, off the thread that paints."""
