"""The charts, one kind to a file. They suit light and dark backgrounds alike."""
