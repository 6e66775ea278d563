"""Events and results of the GBC page."""
