"""Pictures of Concentric RadViz."""
