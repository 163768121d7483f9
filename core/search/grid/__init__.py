"""Simulated annealing among a problem's candidate positions."""
