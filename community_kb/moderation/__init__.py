"""The review desk: queues, flags, decisions and their previews, examples and health."""
