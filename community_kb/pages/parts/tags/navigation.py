"""Tags and filters for links, and for the frame around a page: its header, menus and pagers."""

from typing import Any
from urllib.parse import urlencode

from django import template
from django.core.paginator import Page
from django.template import Context
from django.urls import reverse

from analysis.caching import name_cache
from community_kb.knowledge.models import KnowledgeBase
from community_kb.moderation.desk import queue_sizes
from community_kb.notifications.services import unread_count
from community_kb.pages.kbs.pulse import pulse_context

register = template.Library()
register.filter("unread", unread_count)
register.simple_tag(queue_sizes, name="queue_sizes")
register.inclusion_tag("kbs/pulse.html", name="pulse")(pulse_context)


@register.filter
def rule_url(number: int, kb: KnowledgeBase) -> str:
    """The address of a rule's page. A list has over a hundred of them, and the `url` tag is slow."""
    return f"{_rule_url_prefix(kb.slug)}{number}/"


@name_cache
def _rule_url_prefix(slug: str) -> str:
    return reverse("rule", args=[slug, 0]).removesuffix("0/")


@register.simple_tag(takes_context=True)
def sign_in_query(context: Context) -> str:
    """The query that says where to go after signing in.

    From a page of a knowledge base, that is back to it. Any other page passes on its own `next`.
    """
    request = context["request"]
    target = request.get_full_path() if "rights" in context else request.GET.get("next")
    if not target:
        return ""
    return "?" + urlencode({"next": target})


@register.inclusion_tag("parts/pager.html", takes_context=True)
def pager(context: Context, page: Page[Any], parameter: str = "page") -> dict[str, Any]:
    """Links to a list's other pages, which keep the rest of the query. `parameter` is as in `paged`."""
    query = context["request"].GET.copy()
    links: list[tuple[int | str, str]] = []
    for number in page.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1):
        if isinstance(number, int):
            query[parameter] = str(number)
            links.append((number, f"?{query.urlencode()}"))
        else:  # An ellipsis, which leads nowhere.
            links.append((number, ""))
    return {"page": page, "links": links, "parameter": parameter}
