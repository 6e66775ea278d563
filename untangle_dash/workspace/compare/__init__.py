"""State and events of the Compare page."""
