"""State and events of the Map page."""
