"""Events and results of the Map page."""
