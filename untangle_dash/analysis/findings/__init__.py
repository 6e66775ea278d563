"""Findings in sentences, each with the selection of the items behind it."""
