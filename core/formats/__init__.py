"""Readers, one file to a format. `registry` lists them."""
