"""From bytes to text, YAML, XML, sheets and unpacked files, within the size limits."""
