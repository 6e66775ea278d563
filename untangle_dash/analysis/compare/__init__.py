"""Two groups of items, or two models of the same items."""
