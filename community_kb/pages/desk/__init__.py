"""The review desk: its queues and decisions, examples and health."""
