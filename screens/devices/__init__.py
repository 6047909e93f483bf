"""Pages for instruments: links, probing, confirming points, profiles, traffic and overrides."""
