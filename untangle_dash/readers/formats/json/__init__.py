"""JSON, and lists and dicts in memory, as tables."""
