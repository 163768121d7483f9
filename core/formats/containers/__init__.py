"""Readers of files that hold other files or tables, one for each format."""
