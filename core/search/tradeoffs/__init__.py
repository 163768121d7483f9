"""Searches that weigh energy against noise, flicker, cables and access costs."""
