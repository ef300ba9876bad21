"""Telling other systems of a release."""
