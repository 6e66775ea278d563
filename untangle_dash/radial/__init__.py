"""Layouts with anchors on a circle: Concentric RadViz and GBC, and their quality measures."""
