"""Totals are checked against their parts and dropped, so that everyone counts once."""
