"""Trial and error: finding room for the turbines, and annealing on the grid and off it."""
