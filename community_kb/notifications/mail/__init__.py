"""Mail waits in the database until a worker has handed it to the mail server."""
