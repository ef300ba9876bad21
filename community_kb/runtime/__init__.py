"""What every part of the app runs on: the environment, the database, the broker, the cache, and refusals."""
