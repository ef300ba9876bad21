"""Runs merges in Celery, stores their results, and answers questions about them."""
