"""The UnTangle Map: the lattice, the layout search and the ternary plots."""
