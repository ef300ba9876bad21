"""The number of configurations. It is counted in the background, so a page asks for it until it is there."""

from django.http import HttpRequest, HttpResponse

from community_kb.knowledge.access import Need, Rights
from community_kb.pages.access import kb_page
from community_kb.pages.responses import respond
from community_kb.releases.counts.tasks import count_of
from community_kb.releases.publishing import ReleaseName
from community_kb.releases.rule_sets import RuleSet


@kb_page(Need.READ, solves=True)
def count(request: HttpRequest, rights: Rights, release: ReleaseName | None = None) -> HttpResponse:
    rule_set = RuleSet.of(rights.kb, release)
    context = {"kb": rights.kb, "release": rule_set.release, "count": count_of(rule_set)}
    return respond(request, "releases/count.html", **context)
