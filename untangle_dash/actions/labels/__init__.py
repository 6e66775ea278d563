"""Merging, excluding and renaming labels."""
