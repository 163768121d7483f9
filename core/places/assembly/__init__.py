"""The steps by which `core.places.draft` turns what was fetched into a scenario."""
