"""The names in the OpenAPI schema. Generated clients name their modules and classes after them."""

from typing import Any

from drf_spectacular.drainage import warn
from drf_spectacular.openapi import AutoSchema

# Each name that version 0.1.0 had instead stays in the schema, beside today's.
_FORMER_TAGS = {"examples": "guarding", "health": "guarding"}
_FORMER_SHAPES = {"NewProposalRequest": "NewRuleRequest"}


class Schema(AutoSchema):
    def get_tags(self) -> list[str]:
        tag = getattr(self.view, "tag", "")
        if not tag:
            warn("The view has no `tag`.")
            return []
        if tag in _FORMER_TAGS:
            return [tag, _FORMER_TAGS[tag]]
        return [tag]


def add_former_shapes(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """A hook that drf-spectacular runs on the finished schema."""
    shapes = result["components"]["schemas"]
    for name, former_name in _FORMER_SHAPES.items():
        shapes[former_name] = shapes[name] | {"description": f"The former name of {name}."}
    return result
