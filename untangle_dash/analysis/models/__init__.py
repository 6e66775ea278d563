"""Two models of the same items."""
