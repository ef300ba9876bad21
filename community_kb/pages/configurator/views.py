"""Trying the current core or a release: pick values, and see what is still possible."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django_htmx.http import push_url

from analysis.language.arranging import in_shown_order
from analysis.language.quantities import Attributes
from analysis.questions.configuration import Obstacle
from analysis.questions.sums import totals
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import variables_matching
from community_kb.pages.access import kb_page
from community_kb.pages.configurator.address import LONGEST_PLAIN_QUERY, Address, query_for
from community_kb.pages.configurator.packing import Selection, pack
from community_kb.pages.configurator.rows import Row, options_of
from community_kb.pages.configurator.sections import Block, blocks_of
from community_kb.pages.configurator.tree import Line, outside_tree, tree_lines
from community_kb.pages.responses import is_partial, paged, show
from community_kb.releases import configurator
from community_kb.releases.publishing import ReleaseName
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.refusals import InvalidError

_VARIABLES_A_PAGE = 40
_LONGEST_QUERY = 7000
#: The parameters of a step that changes the choices.
_STEPS = {"pick", "drop", "number"}


@dataclass(frozen=True)
class _Answers:
    """What the solver says of the choices in an address."""

    is_possible: Answer
    #: By variable and value, whether that value could be chosen.
    options: configurator.Options
    #: Why the choices are impossible, or else the value that the person has asked about (the `wish`).
    obstacle: Obstacle | None
    #: A whole configuration, if one was asked for and found.
    completed: dict[str, str] | None

    @property
    def is_undecided(self) -> bool:
        if self.is_possible is Answer.UNKNOWN:
            return True
        return any(Answer.UNKNOWN in by_value.values() for by_value in self.options.values())


@kb_page(Need.READ, solves=True)
def configure(request: HttpRequest, rights: Rights, release: ReleaseName | None = None) -> HttpResponse:
    if release is None and not rights.kb.merges.exists():
        return show(request, rights, "kbs/not_merged.html", title="Try it")
    rule_set = RuleSet.of(rights.kb, release)
    address = Address.of(request.GET, rights.kb, rule_set.version)
    if len(urlencode(address.carried)) > _LONGEST_QUERY:
        raise InvalidError("These are more choices than an address can hold. The API takes any number.")

    # With htmx or without, the browser ends up at an address with the new state, and without the step.
    url = f"{request.path}?{address.query}".rstrip("?")
    if is_partial(request):
        response = show(request, rights, "configurator/choices.html", **_context(request, rule_set, address))
        return push_url(response, url)
    if request.GET.keys() & _STEPS:
        return redirect(url)
    return show(request, rights, "configurator/page.html", **_context(request, rule_set, address))


def _context(request: HttpRequest, rule_set: RuleSet, address: Address) -> dict[str, Any]:
    vocabulary = rule_set.vocabulary
    page = paged(request, _flat_list(vocabulary, address.search), _VARIABLES_A_PAGE)
    tree = _tree(vocabulary, address)
    listed = [line.name for line in tree if line.is_variable] + list(page)

    answers = _ask_solver(rule_set, address, listed)
    settled = _forced_values(answers) | address.choices
    completed = None if answers.completed is None else _worth_listing(answers.completed, vocabulary)

    tree_rows = [_row(line, vocabulary, address, answers, settled) for line in tree]
    rows = [_row(Line(name), vocabulary, address, answers, settled) for name in page]
    rows = [row for row in rows if not _is_hidden(row, address)]
    blocks = [Block("", tree_rows)] if tree_rows else []
    blocks += blocks_of(rows, vocabulary)
    return {
        "rule_set": rule_set,
        "vocabulary": vocabulary,
        "address": address,
        "page": page,
        "blocks": blocks,
        "rows": tree_rows + rows,
        "is_impossible": answers.is_possible is Answer.NO,
        "is_undecided": answers.is_undecided,
        "is_wish_listed": address.wish is not None and address.wish.variable in listed,
        "totals": list(totals(answers.completed or settled, vocabulary)),
        "completed": completed,
        "draft_query": _draft_query(address, vocabulary),
        "choices_query": query_for(address.chosen, address.version),
        **_why_not_context(rule_set, answers.obstacle, address.wish, settled),
    }


def _flat_list(vocabulary: Vocabulary, search: str) -> list[str]:
    """The variables that are listed without a tree: those that match a search, or those outside the tree."""
    if search:
        names = [variable.name for variable in variables_matching(vocabulary, search)]
    else:
        names = outside_tree(vocabulary)
    if not vocabulary.sections:
        return names
    return [variable.name for variable in in_shown_order(vocabulary[name] for name in names)]


def _is_hidden(row: Row, address: Address) -> bool:
    """A variable that does not apply is shown only to someone who asks for it."""
    is_asked_about = address.wish is not None and address.wish.variable == row.variable.name
    return row.does_not_apply and not is_asked_about and not address.search


def _tree(vocabulary: Vocabulary, address: Address) -> list[Line]:
    if address.search or vocabulary.structure is None:
        return []
    chosen = list(address.choices)
    if address.wish:
        chosen.append(address.wish.variable)
    selection = address.selection
    return list(tree_lines(vocabulary.structure, chosen, toggled=selection.toggled, whole=selection.whole))


def _ask_solver(rule_set: RuleSet, address: Address, listed: list[str]) -> _Answers:
    # The totals depend on every variable that has an amount, whether or not it is on this page.
    names = list(listed)
    attributes = rule_set.vocabulary.derived(Attributes)
    for attribute in attributes.amounts:
        names.extend(attributes.total(attribute).variables)
    chosen = address.chosen
    is_possible, options = configurator.options(rule_set, chosen, list(dict.fromkeys(names)))

    obstacle = None
    if is_possible is Answer.NO:
        _, obstacle = configurator.why_not(rule_set, chosen, None)
        # No further choice can help, so answers are kept only for the variables that are chosen already.
        options = {name: by_value for name, by_value in options.items() if name in address.choices}
    elif address.wish:
        _, obstacle = configurator.why_not(rule_set, chosen, address.wish)

    completed = None
    if address.is_completed and is_possible is Answer.YES:
        _, completed = configurator.completed(rule_set, chosen)
    return _Answers(is_possible, options, obstacle, completed)


def _forced_values(answers: _Answers) -> dict[str, str]:
    """The value of each variable that has only one left."""
    forced = {}
    for name, by_value in answers.options.items():
        left = [value for value, answer in by_value.items() if answer is not Answer.NO]
        if len(left) == 1:
            forced[name] = left[0]
    return forced


def _row(
    line: Line, vocabulary: Vocabulary, address: Address, answers: _Answers, settled: dict[str, str]
) -> Row:
    variable = vocabulary[line.name]
    completed = answers.completed or {}
    options = options_of(
        variable,
        answers.options.get(variable.name, {}),
        chosen=address.choices.get(variable.name),
        completed=completed.get(variable.name),
    )
    return Row(line, variable, options, variable.default_with(answers.completed or settled))


def _why_not_context(
    rule_set: RuleSet, obstacle: Obstacle | None, wish: Choice | None, settled: dict[str, str]
) -> dict[str, Any]:
    """The context of `configurator/why_not.html`.

    `settled` has the chosen values and those that follow from them. The cited rules' sums are worked out with
    these. Of a cited table, the page shows the rows that come closest to the choices in `focus`.
    """
    if obstacle is None:
        return {"obstacle": None, "quoted": []}
    focus = list(obstacle.choices)
    summed_choices = dict(settled)
    if wish:
        focus.append(wish)
        summed_choices[wish.variable] = wish.value
    return {
        "obstacle": obstacle,
        "quoted": rule_set.quote(obstacle.rules),
        "focus": focus,
        "summed_choices": list(summed_choices.items()),
    }


def _worth_listing(configuration: dict[str, str], vocabulary: Vocabulary) -> list[Choice]:
    """The configuration without the "no" of its yes/no variables, which goes without saying."""
    return [
        Choice(name, value) for name, value in configuration.items() if vocabulary[name].yes in (None, value)
    ]


def _draft_query(address: Address, vocabulary: Vocabulary) -> str:
    """The query that opens the editor with a rule that forbids the choices."""
    if not address.choices:
        return ""
    rule_text = configurator.forbidding_rule(address.chosen, vocabulary)
    plain = urlencode({"text": rule_text}, quote_via=quote)
    if len(plain) <= LONGEST_PLAIN_QUERY:
        return plain
    return "forbid=" + pack(Selection(address.choices), address.version)
