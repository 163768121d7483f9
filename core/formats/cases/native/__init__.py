"""Wakewise's own scenario format."""
