"""How many configurations the core or a release allows."""
