"""The Findings tab: its events and its guide."""
