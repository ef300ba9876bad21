"""Orders that were really placed: importing, storing and reviewing them, and the gaps that they leave."""
