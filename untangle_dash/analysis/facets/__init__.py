"""The metadata in bins, and how labels and selections differ between those."""
