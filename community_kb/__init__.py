"""The Community KB web application. Importing this package loads neither Django nor Celery."""
