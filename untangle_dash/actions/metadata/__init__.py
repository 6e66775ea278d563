"""The Metadata page."""
