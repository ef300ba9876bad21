"""Publishing, reading and comparing releases."""
