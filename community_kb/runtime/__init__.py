"""What every part of the app runs on: the environment, the broker, the caches, and refusals."""
