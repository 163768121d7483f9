"""A workspace as plain data and back, for links and study files."""
