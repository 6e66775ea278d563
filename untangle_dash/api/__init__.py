"""The Python interface. Import its names from `untangle_dash`."""
