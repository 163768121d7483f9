"""Starting solves in the background, and following them on a page."""
