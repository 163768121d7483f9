"""The steps from any map format's features to a site's layers, in metres."""
