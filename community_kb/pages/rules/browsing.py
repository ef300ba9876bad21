"""The list of rules, and voting from it."""

from django.http import HttpRequest, HttpResponse

from community_kb.knowledge.access import Need, Rights
from community_kb.merging.reasons import known_reasons
from community_kb.pages.access import kb_page
from community_kb.pages.responses import paged, show
from community_kb.pages.rules.filters import RuleListForm
from community_kb.pages.voting.votes import WORDINGS_IN_A_LIST, voting
from community_kb.proposals.browsing import IdeaNumbers, RuleFilter, ideas_of
from community_kb.proposals.models import Standing


@kb_page(Need.READ)
def rules(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, form = rights.kb, RuleListForm(request, rights)
    wanted = form.rule_filter
    matching, is_filtered = wanted.rules(kb, request.user), wanted != RuleFilter()
    if not (wanted.status or wanted.q):
        matching = matching.exclude(standing=Standing.WITHDRAWN)
    order = form.given.get("sort", "support")
    page = paged(request, IdeaNumbers(matching, order, are_split=wanted.splits_ideas), 20)
    ideas = ideas_of(kb, page, request.user, WORDINGS_IN_A_LIST, wanted.wordings(kb))
    reasons = known_reasons(kb, (idea.lead for idea in ideas))
    return show(
        request,
        rights,
        "rules/list.html",
        form=form,
        page=page,
        ideas=ideas,
        reasons=reasons,
        is_filtered=is_filtered,
        **voting(request, rights, "listed"),
    )
