"""What the readers of grids share, and how a grid is cut to a site."""
