"""The charts of the Evaluate page. Units are pixels in a file."""
