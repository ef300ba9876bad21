"""The "Try it" page, on which people pick values and see what is still possible."""
