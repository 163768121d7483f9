"""How a link's content is made short: positions are rounded, and the text is compressed."""
