"""How long the pages of a list are, and how the schema describes a page."""

from typing import Any

from rest_framework.pagination import PageNumberPagination


class Pagination(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 500
    page_size_query_description = f"{page_size} unless you say, and at most {max_page_size}."
    invalid_page_message = "There is no such page."

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        link = {"type": "string", "nullable": True}
        properties = {"count": {"type": "integer"}, "next": link, "previous": link, "results": schema}
        return {"type": "object", "required": list(properties), "properties": properties}


class ShortPagination(Pagination):
    """Shorter pages, for items that each contain a list of their own."""

    page_size = 20
    page_size_query_description = f"{page_size} unless you say, and at most {Pagination.max_page_size}."
