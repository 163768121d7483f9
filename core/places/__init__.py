"""From a place's name to a scenario, by way of public services.

    match = search("Thornby")[0]                    # services.names
    land = Land.circle(match.latitude, match.longitude, name=match.name)
    fetched = fetch(land)                           # each part arrives or fails by itself
    draft = assemble(land, fetched, Corrections())  # asks nothing; call it after each correction
    draft.scenario

Only `search` and `fetch` use the network."""
