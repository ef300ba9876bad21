"""The configurator's page."""
