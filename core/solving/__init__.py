"""What every solver is given, and what it gives back."""
