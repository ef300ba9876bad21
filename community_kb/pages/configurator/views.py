"""Trying the current core or a release: pick values, and see what is still possible."""

from typing import Any
from urllib.parse import quote, urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django_htmx.http import push_url

from analysis.language.quantities import Attributes
from analysis.questions.tallies import totals
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import variables_matching
from community_kb.pages.access import kb_page
from community_kb.pages.configurator.address import LONGEST_PLAIN, Address, query_for
from community_kb.pages.configurator.packing import Selection, pack
from community_kb.pages.configurator.rows import Row, _options
from community_kb.pages.configurator.tree import Line, Unfolding, outside_tree, tree_lines
from community_kb.pages.responses import is_partial, paged, show
from community_kb.releases import configurator
from community_kb.releases.publishing import ReleaseName
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.refusals import InvalidError

_VARIABLES_A_PAGE = 40
_LONGEST_QUERY = 7000


@kb_page(Need.READ, solves=True)
def configure(request: HttpRequest, rights: Rights, release: ReleaseName | None = None) -> HttpResponse:
    if release is None and not rights.kb.merges.exists():
        return show(request, rights, "kbs/not_merged.html", title="Try it")
    rule_set = RuleSet.of(rights.kb, release)
    vocabulary, address = rule_set.vocabulary, Address.of(request.GET, rights.kb, rule_set.version)
    url = f"{request.path}?{address.query}".rstrip("?")
    if len(urlencode(address.lasting)) > _LONGEST_QUERY:
        raise InvalidError("These are more choices than an address can hold. The API takes any number.")
    if not is_partial(request) and request.GET.keys() & {"pick", "drop", "number"}:
        return redirect(url)
    page = paged(request, _listed(vocabulary, address.q), _VARIABLES_A_PAGE)
    response = show(
        request,
        rights,
        "configurator/choices.html" if is_partial(request) else "configurator/page.html",
        rule_set=rule_set,
        vocabulary=vocabulary,
        address=address,
        page=page,
        draft_query=_draft_query(address, vocabulary) if address.choices else "",
        choices_query=query_for(address.chosen, address.version),
        **_answers(rule_set, address, [*_tree(vocabulary, address), *map(Line, page)]),
    )
    return push_url(response, url) if is_partial(request) else response


def _draft_query(address: Address, vocabulary: Vocabulary) -> str:
    """Opens the editor with a rule that forbids the choices."""
    plain = urlencode({"text": configurator.forbidding_rule(address.chosen, vocabulary)}, quote_via=quote)
    return (
        plain
        if len(plain) <= LONGEST_PLAIN
        else f"forbid={pack(Selection(address.choices), address.version)}"
    )


def _listed(vocabulary: Vocabulary, search: str) -> list[str]:
    if not search:
        return outside_tree(vocabulary)
    return [found.name for found in variables_matching(vocabulary, search)]


def _tree(vocabulary: Vocabulary, address: Address) -> list[Line]:
    if address.q or vocabulary.structure is None:
        return []
    shown = [*address.choices, *([address.wish.variable] if address.wish else [])]
    return list(
        tree_lines(vocabulary.structure, Unfolding(shown, address.selection.toggled, address.selection.whole))
    )


def _answers(rule_set: RuleSet, address: Address, lines: list[Line]) -> dict[str, Any]:
    vocabulary, chosen = rule_set.vocabulary, address.chosen
    names = [line.name for line in lines if line.is_variable]
    summed = (name for own in vocabulary.derived(Attributes).amounts.values() for name in own)
    possible, options = configurator.options(rule_set, chosen, list(dict.fromkeys([*names, *summed])))
    obstacle = completed = None
    if possible is Answer.NO:
        obstacle = configurator.why_not(rule_set, chosen, None)[1]
        # Only changing one of the choices is on offer.
        options = {name: own for name, own in options.items() if name in address.choices}
    elif address.wish:
        obstacle = configurator.why_not(rule_set, chosen, address.wish)[1]
    if address.is_completed and possible is Answer.YES:
        completed = configurator.completed(rule_set, chosen)[1]
    left = {name: [value for value in own if own[value] is not Answer.NO] for name, own in options.items()}
    settled = {name: values[0] for name, values in left.items() if len(values) == 1} | address.choices
    rows = [
        Row(line, vocabulary[line.name], _options(vocabulary[line.name], options, address, completed or {}))
        for line in lines
    ]
    return {
        "rows": rows,
        "is_impossible": possible is Answer.NO,
        "is_undecided": possible is Answer.UNKNOWN
        or any(Answer.UNKNOWN in own.values() for own in options.values()),
        "obstacle": obstacle,
        "reckoned": list((settled | dict(filter(None, [address.wish]))).items()),
        "totals": list(totals(completed or settled, vocabulary)),
        "focus": [*obstacle.choices, *filter(None, [address.wish])] if obstacle else [],
        "quoted": rule_set.quote(obstacle.rules) if obstacle else [],
        "is_wish_listed": address.wish is not None and address.wish.variable in names,
        "completed": completed and _worth_listing(completed, vocabulary),
    }


def _worth_listing(configuration: dict[str, str], vocabulary: Vocabulary) -> list[Choice]:
    """Yes/no variables that are not chosen go without saying."""
    return [
        Choice(name, value) for name, value in configuration.items() if vocabulary[name].yes in (None, value)
    ]
