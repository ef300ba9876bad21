"""The REST API, over the same services as the pages.

`v1` has a module for each subject, with its serializers first and then its views. `urls` lists the routes.
A view's method is declared with `views.operation`, which checks its input and describes it in the schema.
`fields` has the fields that many serializers use. `authentication`, `parsing`, `paging`, `errors` and
`schema` each adapt that part of Django REST Framework (DRF). `docs` is the page for trying the routes.

The OpenAPI schema is made from this code, and clients are generated from the schema. A serializer's class
name is its name in the schema, so it must never change. A serializer's `help_text`s and docstring, and the
docstring of each operation, are published too: they are written for the API's users.
"""
