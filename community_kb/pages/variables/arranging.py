"""Arranging the product: sections, and the order of variables and sections.

Moving takes two clicks however far it goes. The first picks something up, by naming it in the query. The page
then has a button at each place where it can be put down, on whichever page of the list that is.
"""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from analysis.language.arranging import blocks_of, in_shown_order
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, hidden_number, posted
from community_kb.pages.responses import paged, show
from community_kb.pages.variables.arranging_rows import Rows
from community_kb.pages.variables.forms import SectionForm
from community_kb.runtime.refusals import InvalidError
from community_kb.variables import arranging
from community_kb.variables.editing import MOST_NAME
from community_kb.variables.refusing import variable_named

_ROWS_A_PAGE = 200


class MoveForm(Form):
    to = forms.CharField(strip=False)
    revision = hidden_number()

    def clean_to(self) -> tuple[str | None, str]:
        before, _, section = self.cleaned_data["to"].partition("\t")
        return before or None, section


class RenameSectionForm(Form):
    to = forms.CharField(
        label="Name", max_length=MOST_NAME, help_text="No rule changes. Releases stay as they are."
    )
    revision = hidden_number()


@kb_page(Need.MODERATE, FORM)
def arrange(request: HttpRequest, rights: Rights) -> HttpResponse:
    if "variable" in request.GET or "section" in request.GET:
        return _move(request, rights)
    kb = rights.kb
    vocabulary = vocabulary_of(kb)
    form = SectionForm(posted(request), vocabulary, initial={"revision": kb.revision})
    ticked = request.POST.getlist("ticked")
    if form.is_valid():
        with form.refusals():
            if not ticked:
                raise InvalidError("Tick the variables that go into the section.")
            arranging.put_in_section(moderator=person(request), kb=kb, names=ticked, **form.cleaned_data)
            return _to_row(kb, ticked[0], "variable")
    if form.errors:
        form.renew("revision", kb.revision)
    page = paged(request, in_shown_order(vocabulary), _ROWS_A_PAGE)
    rows = Rows(vocabulary).of_variables(page)
    context = {"form": form, "page": page, "rows": rows, "ticked": set(ticked)}
    return show(request, rights, "variables/arrange.html", **context)


def _move(request: HttpRequest, rights: Rights) -> HttpResponse:
    """The list with its slots, while a variable or a section is picked up."""
    kb = rights.kb
    vocabulary = vocabulary_of(kb)
    name = request.GET.get("variable")
    if name is None:
        carried = arranging.section_named(vocabulary, request.GET["section"])
    else:
        carried = [variable_named(vocabulary, name)]
    form = MoveForm(posted(request), initial={"revision": kb.revision})
    if form.is_valid():
        with form.refusals():
            before, section = form.cleaned_data["to"]
            shared: dict[str, Any] = {"moderator": person(request), "kb": kb, "before": before}
            revision = form.cleaned_data["revision"]
            if name is None:
                arranging.move_section(**shared, section=carried[0].section, revision=revision)
                return _to_row(kb, carried[0].name, "section")
            arranging.move_variable(**shared, name=name, section=section, revision=revision)
            return _to_row(kb, name, "variable")
    if form.errors:
        form.renew("revision", kb.revision)

    builder = Rows(vocabulary, carried)
    if name is None:
        page = paged(request, blocks_of(vocabulary), _ROWS_A_PAGE)
        rows = builder.of_blocks(page)
    else:
        page = paged(request, in_shown_order(vocabulary), _ROWS_A_PAGE)
        rows = builder.of_variables(page)
    context = {"form": form, "page": page, "rows": rows, "carried": name or carried[0].section}
    return show(request, rights, "variables/move.html", is_section=name is None, **context)


def _to_row(kb: KnowledgeBase, name: str, kind: str) -> HttpResponse:
    """Redirects to the list, scrolled to a variable or to the heading above it."""
    names = [variable.name for variable in in_shown_order(vocabulary_of(kb))]
    position = names.index(name) if name in names else 0
    page = position // _ROWS_A_PAGE + 1
    return redirect(f"{reverse('arrange', args=[kb.slug])}?page={page}#{kind}-{position}")


@kb_page(Need.MODERATE, FORM)
def section_page(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Renames a section, or removes its heading."""
    kb = rights.kb
    section = request.GET.get("name", "")
    first = arranging.section_named(vocabulary_of(kb), section)[0].name
    rename = RenameSectionForm(posted(request, "rename"), initial={"to": section, "revision": kb.revision})
    if "remove" in request.POST:
        arranging.rename_section(moderator=person(request), kb=kb, section=section, to="")
        messages.success(request, f"The heading “{section}” is removed. Its variables are still there.")
        return _to_row(kb, first, "variable")
    if rename.is_valid():
        with rename.refusals():
            arranging.rename_section(moderator=person(request), kb=kb, section=section, **rename.cleaned_data)
            return _to_row(kb, first, "section")
    if rename.errors:
        rename.renew("revision", kb.revision)
    return show(request, rights, "variables/section.html", section=section, rename=rename)
