"""What charts are made from: the palette, and a map's geometry, furniture and overlays."""
