"""Events and results of the Compare page."""
