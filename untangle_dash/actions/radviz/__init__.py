"""Events and results of the RadViz page."""
