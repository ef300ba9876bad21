"""Reads what the person changed in the product of an import's preview: names, picks and the models' variable.

A group's fields are named for its position, as in `group3-pick`, and a section's for its first group on the
page. A change goes to every sheet that has the group.
"""

from django.http import QueryDict

from analysis.formats.sheets.interview import Pick
from community_kb.pages.files.grid_marks import shared_models
from community_kb.pages.files.product_groups import Group, Json, Source, Sources, groups_of, sources_by_name
from community_kb.pages.files.shown_sheets import Sheet, new_name


def read_groups(form: QueryDict, report: Json, sheets: list[Sheet]) -> None:
    """Puts the changes into the sheets' answers."""
    sources = sources_by_name(sheets)
    for group in groups_of(report, sources):
        _read_group(form, group)
        section = group.shown["section"]
        name = new_name(form.get(f"{group.key}-section-name"), section)
        # The section's own extras are a pick-any group of the same name.
        _rename(sources.get((section, None), []) + sources.get((section, Pick.ANY), []), name)
    _read_models(form, sheets, sources)


def _read_group(form: QueryDict, group: Group) -> None:
    _rename(group.sources, new_name(form.get(f"{group.key}-name"), group.shown["name"]))
    pick = form.get(f"{group.key}-pick")
    if pick in list(Pick) and pick != group.shown["pick"]:
        for source in group.sources:
            source.answers.groups[source.found["heading"]] = pick


def _read_models(form: QueryDict, sheets: list[Sheet], sources: Sources) -> None:
    """The models may be a price list's group too. Renaming one renames the other, or there would be two."""
    for models in shared_models(sheets):
        of_group = sources.get((models.variable, Pick.ONE), [])
        name = new_name(form.get(models.field_name), models.variable)
        if (name, Pick.ONE) not in sources:
            _rename([source for source in of_group if source.can_change], name)
        names_of_group = [source.answers.names.get(source.found["heading"]) for source in of_group]
        name = name or next(filter(None, names_of_group), "")
        if name and name != models.variable:
            for sheet in models.sheets:
                sheet["answers"].model_variable = name


def _rename(sources: list[Source], name: str) -> None:
    if name:
        for source in sources:
            source.answers.names[source.found["heading"]] = name
