"""The list of rules. It has a card for each idea, which is all the wordings that mean the same."""

from django.http import HttpRequest, HttpResponse

from community_kb.knowledge.access import Need, Rights
from community_kb.merging.reasons import known_reasons
from community_kb.pages.access import kb_page
from community_kb.pages.responses import paged, show
from community_kb.pages.rules.filters import RuleListForm
from community_kb.pages.voting.votes import WORDINGS_IN_A_LIST, CardKind, ballot_context
from community_kb.proposals.browsing import IdeaNumbers, RuleFilter, ideas_of
from community_kb.proposals.models import Standing

_IDEAS_A_PAGE = 20


@kb_page(Need.READ)
def rule_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    form = RuleListForm(request, rights)
    rule_filter = form.rule_filter
    rules = rule_filter.rules(kb, request.user)
    if not rule_filter.status and not rule_filter.q:
        # A withdrawn rule is listed only for those who look for it.
        rules = rules.exclude(standing=Standing.WITHDRAWN)

    idea_numbers = IdeaNumbers(rules, form.sort_order, are_split=rule_filter.splits_ideas)
    page = paged(request, idea_numbers, _IDEAS_A_PAGE)
    ideas = ideas_of(kb, page, request.user, WORDINGS_IN_A_LIST, rule_filter.wordings(kb))
    context = {
        "form": form,
        "page": page,
        "ideas": ideas,
        "reasons": known_reasons(kb, [idea.lead for idea in ideas]),
        "is_filtered": rule_filter != RuleFilter(),
        **ballot_context(request, rights, CardKind.LISTED),
    }
    return show(request, rights, "rules/list.html", **context)
