"""What the app adds to Django's ORM. It knows none of the app's tables."""
