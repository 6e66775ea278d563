"""State and events of the RadViz page."""
