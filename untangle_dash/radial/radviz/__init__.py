"""Concentric RadViz (Ono et al., 2015): one ring of anchors for each group of labels."""
