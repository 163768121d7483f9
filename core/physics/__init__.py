"""Wakes, noise and the site's rules: all that the referee and the models know of the world."""
