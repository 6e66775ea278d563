"""Pictures of the UnTangle Map."""
