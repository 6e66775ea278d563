"""The mixtures by one column of metadata."""
