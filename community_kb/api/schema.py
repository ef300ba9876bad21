"""The names in the OpenAPI schema. Generated clients name their modules and classes after them."""

from typing import Any

from drf_spectacular.drainage import warn
from drf_spectacular.openapi import AutoSchema

# The names that version 0.1.0 had, by the present name. Both are in the schema, so that its clients work.
_FORMER_TAGS = {"examples": "guarding", "health": "guarding"}
_FORMER_COMPONENTS = {"NewProposalRequest": "NewRuleRequest"}


class Schema(AutoSchema):
    def get_tags(self) -> list[str]:
        tag = getattr(self.view, "tag", "")
        if not tag:
            warn("The view has no `tag`.")
            return []
        if tag in _FORMER_TAGS:
            return [tag, _FORMER_TAGS[tag]]
        return [tag]


def add_former_components(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """Repeats each renamed component under its former name. drf-spectacular calls it on the whole schema."""
    components = result["components"]["schemas"]
    for name, former_name in _FORMER_COMPONENTS.items():
        components[former_name] = components[name] | {"description": f"The former name of {name}."}
    return result
