"""Readers of turbines, one for each format."""
