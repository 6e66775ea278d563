"""Answers about a Dataset. Nothing here knows a View or a figure."""
