"""Template tags and filters, by subject. The settings make them built in, so no template loads them."""

from django import template

from community_kb.pages.parts.tags import actions, choices, formatting, navigation, rules

register = template.Library()
for _module in (actions, choices, formatting, navigation, rules):
    register.filters.update(_module.register.filters)
    register.tags.update(_module.register.tags)
