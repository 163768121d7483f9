"""Annealing on the grid, and the first layout that fits. `free` does both off the grid."""
