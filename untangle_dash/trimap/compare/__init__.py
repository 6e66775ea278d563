"""Two layouts, two measures or two groups of items, set against each other."""
