"""Reads option lists and price lists: sheets with a row for each option.

    Category           Option  Code   Price (EUR)  Standard?
    Top                oak     T-OAK  420          yes
                       glass   T-GLA  380
    Extras (pick any)  Drawer  D-1    80

A file's option lists are read together, since a variable or an attribute may be in several, spelt in
different ways. First each sheet's rows, groups and amounts are read. Then each row gets its variable and its
value, the spellings are settled, and the variables are declared.
"""

from analysis.declarations import Declarations
from analysis.errors import Problems
from analysis.formats.sheets.amounts.attribute_names import AttributeNames
from analysis.formats.sheets.cells.spellings import variable_names
from analysis.formats.sheets.kinds.option_entries import Entries
from analysis.formats.sheets.kinds.option_names import KnownOptions
from analysis.formats.sheets.kinds.option_picks import settle_picks
from analysis.formats.sheets.kinds.option_sheet import OptionSheet
from analysis.formats.sheets.layout.listing import Listing
from analysis.vocabulary import Choice, Vocabulary


def declare_options(
    listings: list[Listing],
    given: Vocabulary | None,
    rule_text: str,
    declared: Declarations,
    problems: Problems,
) -> dict[str, str]:
    """Adds the variables of a file's option lists to `declared`, and gives the units of their attributes.

    A name that `given` has already is spelt as in `given`. `rule_text` has the file's rules in lower case, to
    tell whether a rule mentions a heading such as `Weight in kg`.
    """
    if not listings:
        return {}
    attributes = AttributeNames(given)
    option_lists = [OptionSheet(listing, attributes, rule_text, problems) for listing in listings]
    # A list without categories may only price the options that another list has, so it comes after those.
    with_categories = [option_list for option_list in option_lists if option_list.has_categories]
    without_categories = [option_list for option_list in option_lists if not option_list.has_categories]
    for batch in filter(None, (with_categories, without_categories)):
        known = KnownOptions({variable.name: variable for variable in given or ()} | declared.variables)
        _declare_together(batch, known, rule_text, declared, problems)
    problems.raise_any()

    # By attribute, the values to which the file gives an amount. A unit may change only if none is missing.
    restated: dict[str, set[Choice]] = {}
    for option_list in option_lists:
        for attribute, choice in option_list.stated_amounts:
            restated.setdefault(attribute, set()).add(choice)
    return attributes.final_units(restated)


def _declare_together(
    option_lists: list[OptionSheet],
    known: KnownOptions,
    rule_text: str,
    declared: Declarations,
    problems: Problems,
) -> None:
    groups = []
    for option_list in option_lists:
        groups += option_list.groups
    settle_picks(groups, known, rule_text, problems)
    entries = Entries(groups, known)
    mentions = []
    for option_list in option_lists:
        option_list.find_entries(entries)
        mentions += [entry.variable for entry in option_list.entries]
    spellings = variable_names(mentions, known.variables)
    for option_list in option_lists:
        for name, rows in option_list.entries_by_variable(spellings).items():
            with problems.collected():
                option_list.declare(name, rows, known.variables.get(name), declared, problems)
