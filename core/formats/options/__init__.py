"""The options for reading a file, and the notes and questions that come back."""
