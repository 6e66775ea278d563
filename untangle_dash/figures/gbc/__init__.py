"""The GBC layout and the displays of its errors."""
