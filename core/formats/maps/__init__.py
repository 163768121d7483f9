"""Readers of sites, exclusions, homes and layouts, one for each format."""
