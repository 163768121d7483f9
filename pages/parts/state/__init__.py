"""What is remembered about one visitor: their scenario, layouts, edits and results."""
