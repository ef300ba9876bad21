"""Works out what each sheet of a file says of the options, and what it no longer says."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from analysis.formats.document import Document
from analysis.formats.sheets.interview import Finding, Kind
from analysis.language.quantities import Attributes
from analysis.vocabulary import Choice, Vocabulary
from community_kb.transfer.earlier.contents import Contents, Omissions, Statement, is_excerpt, statements_of


def contents_by_sheet(
    document: Document, findings: Mapping[str, Finding], as_read: Document, passed_on: Collection[Statement]
) -> dict[str, Contents]:
    """`as_read` is the document before it was given our names. It was read with `passed_on`."""
    contents = {}
    sheets_by_option: dict[Choice, list[str]] = {}
    for sheet, options in document.options_by_sheet.items():
        sections = [as_read.vocabulary[name].section for name, _ in as_read.options_by_sheet[sheet]]
        contents[sheet] = Contents(list(options), sections=sorted(set(sections) - {""}))
        for option, named_in_file in zip(options, as_read.options_by_sheet[sheet], strict=True):
            if named_in_file.variable == findings[sheet].model_variable:
                contents[sheet].models.append(option)
            sheets_by_option.setdefault(option, []).append(sheet)
    for variable in document.vocabulary if sheets_by_option else ():
        for statement in statements_of(variable):
            sheets = [] if statement in passed_on else sheets_by_option.get(statement.option, [])
            # If a list and a grid both have the option, it is the grid that has conditions.
            likely = [sheet for sheet in sheets if _is_grid(findings[sheet]) == bool(statement.when)]
            for sheet in likely or sheets:
                contents[sheet].statements.append(statement)
    return contents


def _is_grid(finding: Finding) -> bool:
    return finding.kind is Kind.AVAILABILITY_GRID


def omissions_in(
    contents: Mapping[str, Contents],
    findings: Mapping[str, Finding],
    earlier: Mapping[str, Contents],
    absent: Iterable[Contents],
    ours: Vocabulary,
) -> Omissions:
    """`earlier` is what the file's sheets said last time, and `absent` what other sheets said."""
    unread = [*absent, *(earlier[sheet] for sheet in earlier if sheet not in contents)]
    listed = _options_of(contents.values())
    elsewhere = _options_of(unread)
    omissions = Omissions()
    for sheet, present in contents.items():
        before = earlier.get(sheet, Contents())
        is_grid = _is_grid(findings[sheet])
        if not present.is_excerpt_of(before):
            # A list says what there is. A grid says only on which models, so it yields to other sheets.
            omissions.options += [
                option for option in before.options if not is_grid or option not in elsewhere
            ]
        if is_grid and not before.options:
            omissions.statements.update(_standard_on(present, ours))
        elif not before.options:
            omissions.options += _rest_of_sections(present.options, ours, elsewhere)
        if not is_grid and "default" not in findings[sheet].roles:
            continue
        if not is_grid and not before.options:
            omissions.statements.update(
                Statement(option, None) for option in present.options if _is_tick(option, ours)
            )
        shown = set(present.options)
        lacks_models = is_excerpt(before.models, present.models)
        for statement in before.statements:
            if lacks_models and statement.when is None:
                continue
            # What was said of a model or a package that is gone stays, for the orders that have it.
            if statement.option in shown and (statement.when is None or statement.when in listed):
                omissions.statements.add(statement)

    for other in unread:
        omissions.statements.difference_update(other.statements)
    dropped = dict.fromkeys(omissions.options)
    missing = [option for option in dropped if option not in listed and ours.has(option)]
    # One of a pick-one group must be chosen, so a file that lacks them all says nothing of the group.
    groups = {option.variable for option in listed}
    omissions.options = [option for option in missing if option.variable in groups or _is_tick(option, ours)]
    return omissions


def beyond_lists(
    dropped: Iterable[Choice],
    contents: Mapping[str, Contents],
    findings: Mapping[str, Finding],
    ours: Vocabulary,
) -> set[Choice]:
    """The dropped options and the other values of grids' variables, unless a list has their variable."""
    variables = {option.variable for option in [*dropped, *_options_of(contents.values())]}
    for sheet, present in contents.items():
        if not _is_grid(findings[sheet]):
            variables.difference_update(option.variable for option in present.options)
    return {Choice(name, value) for name in variables if name in ours for value in ours[name].values}


def _is_tick(option: Choice, ours: Vocabulary) -> bool:
    return option.variable in ours and ours[option.variable].yes == option.value


def _options_of(sheets: Iterable[Contents]) -> set[Choice]:
    return {option for sheet in sheets for option in sheet.options}


def _standard_on(grid: Contents, ours: Vocabulary) -> Iterator[Statement]:
    """Our statements that one of a grid's options is standard on one of its models.

    A grid that is imported for the first time speaks of those, wherever they came from.
    """
    price = ours.derived(Attributes).price
    shown = set(grid.options)
    for name in dict.fromkeys(option.variable for option in grid.options):
        for statement in statements_of(ours[name]) if name in ours else ():
            is_standard = not statement.attribute or (statement.attribute == price and not statement.amount)
            if is_standard and statement.option in shown and statement.when in grid.models:
                yield statement


def _rest_of_sections(options: Sequence[Choice], ours: Vocabulary, elsewhere: set[Choice]) -> list[Choice]:
    """All options of each pick-any section of which a list has the greater part."""
    sections = dict.fromkeys(ours[name].section for name, _ in options if name in ours)
    listed = set(options)
    rest = []
    for section in sections:
        if section and ours.is_pick_any(section):
            ticks = [Choice(variable.name, variable.yes or "") for variable in ours.sections[section]]
            if not is_excerpt(ticks, listed.intersection(ticks)):
                rest += [tick for tick in ticks if tick not in elsewhere]
    return rest
