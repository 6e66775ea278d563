"""The Data page without its drawing: reading a source into the store, and correcting that."""
