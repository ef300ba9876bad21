"""Uploaded orders, and the gaps that they leave."""
