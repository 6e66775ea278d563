"""Datasets, saved views, uploads, the cache and jobs."""
