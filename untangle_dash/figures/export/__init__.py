"""Pictures as files: SVG, PNG, and HTML that needs no server."""
