"""A classifier against its true labels."""
