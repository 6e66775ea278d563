"""Findings as pictures: cluster outlines on the map, and the patterns of the guide."""
