"""The forms of the page “Your data”: files, corrections to them, and a site typed in."""
