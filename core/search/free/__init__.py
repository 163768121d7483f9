"""Annealing off the grid, where a turbine may stand on any point of the land."""
