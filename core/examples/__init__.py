"""The example repositories, all of made-up data."""
