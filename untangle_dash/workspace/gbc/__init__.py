"""State and events of the GBC page."""
