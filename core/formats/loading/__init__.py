"""What the API and the pages call to load a scenario, a wind, a layout or an upload."""
