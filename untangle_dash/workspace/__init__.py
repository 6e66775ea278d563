"""Datasets, view state and the cached engine that pages ask."""
