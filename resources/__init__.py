"""Icons, the demo history and other files that ship with Ontotrail."""
