"""Readers of wind climates, one for each format."""
