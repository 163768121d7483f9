"""What the referee and the models know of the world: wakes, noise, flicker, views and rules."""
