"""The View and each page's part of it: plain, bounded models."""
