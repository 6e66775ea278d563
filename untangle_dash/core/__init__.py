"""Datasets, selections and correlation: what every other layer builds on."""
