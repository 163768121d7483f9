"""One module for each public service, and the manners that they share."""
