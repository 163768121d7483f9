"""Ways of showing things: sentences, figures, charts and tables."""
