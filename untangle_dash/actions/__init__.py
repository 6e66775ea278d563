"""What a user does: the Context, each page's events, its settling and its results."""
