"""Readers of files that hold a whole scenario, one for each format."""
