"""What a farm costs and earns."""
