"""Version 1. Other programs rely on it, so routes and fields may be added but never changed."""
