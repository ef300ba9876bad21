"""Rules, votes and comments."""
