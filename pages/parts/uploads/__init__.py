"""The forms of the page “Your site”: files, corrections to them, and a site typed in."""
