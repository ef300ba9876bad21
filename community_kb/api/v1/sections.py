"""Sections, and adding a whole group of options."""

from typing import Any

from rest_framework.fields import BooleanField, CharField, ChoiceField
from rest_framework.response import Response

from analysis import limits
from analysis.formats.sheets.interview import Pick
from analysis.vocabulary import Vocabulary
from community_kb.api.fields import (
    Serializer,
    optional_text,
    seen_revision,
    text_list,
    untrimmed_text,
    whole_number,
)
from community_kb.api.v1.previews import Preview
from community_kb.api.v1.variables import OfRelease, new_name, new_place, place_in, vocabulary_in
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.confirming import Seen
from community_kb.variables import arranging, groups
from community_kb.variables.editing import MOST_NAME
from community_kb.variables.group_plans import WantedGroup
from community_kb.variables.pasted_options import TypedOption


class Section(Serializer):
    name = CharField()
    variables = text_list()
    is_pick_any = BooleanField(help_text="Whether all its variables are yes/no.")


class WhichSection(Serializer):
    section = untrimmed_text()


class SectionChange(Serializer):
    name = new_name(required=False)
    before = new_place()
    revision = seen_revision()


class NewOption(Serializer):
    name = new_name()
    price = optional_text(100, help_text="As text, such as `90` or `€1,200.50`.")
    code = optional_text(MOST_NAME)


class NewOptionGroup(Serializer):
    name = new_name(help_text="Of the variable if one is picked, and of the section if any are.")
    pick = ChoiceField([pick.value for pick in Pick])
    options = NewOption(many=True, allow_empty=False, max_length=limits.VALUES_PER_VARIABLE)  # type: ignore[call-arg]
    least = whole_number(required=False, help_text="With `any`. The bounds become an approved rule.")
    most = whole_number(required=False, allow_null=True)
    section = optional_text(MOST_NAME, help_text="With `one`: the section of the new variable.")
    revision = seen_revision()


class AddedOptionGroup(Serializer):
    variables = text_list(help_text="The names of the new variables.")


class SectionsView(KbView):
    tag = "variables"

    @operation(Who.ANYONE, "list_sections", {200: Section(many=True)}, query=OfRelease)
    def get(self, release: int | None = None) -> Response:
        vocabulary = vocabulary_in(self.kb, release)
        page = self.paginate(list(vocabulary.sections))
        return self.page_response([_section_json(vocabulary, section) for section in page])

    @operation(Who.MODERATOR, "change_section", {200: Section}, query=WhichSection, body=SectionChange)
    def patch(self, section: str, **body: Any) -> Response:
        """Renames or moves a section. No rule changes."""
        name = arranging.amend_section(
            moderator=self.user,
            kb=self.kb,
            section=section,
            to=body.get("name"),
            place=place_in(body),
            revision=body.get("revision"),
        )
        return Response(_section_json(vocabulary_of(self.kb), name))

    @operation(Who.MODERATOR, "remove_section", {204: None}, query=WhichSection)
    def delete(self, section: str) -> Response:
        """Removes the heading. Its variables stay."""
        arranging.rename_section(moderator=self.user, kb=self.kb, section=section, to="")
        return no_content()


class OptionGroupsView(KbView):
    tag = "variables"

    @operation(Who.MODERATOR, "add_option_group", {201: AddedOptionGroup}, body=NewOptionGroup)
    def post(self, revision: int | None = None, **body: Any) -> Response:
        """Adds a variable with these options as its values, or a section with a yes/no variable for each."""
        seen = Seen(revision=revision)
        names = groups.add_group(moderator=self.user, kb=self.kb, wanted=_wanted_in(body), seen=seen)
        return Response({"variables": names}, 201)


class OptionGroupPreviewView(KbView):
    tag = "variables"

    @operation(Who.MODERATOR, "preview_option_group", {200: Preview}, body=NewOptionGroup, solves=True)
    def post(self, **body: Any) -> Response:
        _plan, preview = groups.preview_group(moderator=self.user, kb=self.kb, wanted=_wanted_in(body))
        return Response(Preview(preview).data)


def _section_json(vocabulary: Vocabulary, section: str) -> dict[str, Any]:
    names = [variable.name for variable in vocabulary.sections[section]]
    return {"name": section, "variables": names, "is_pick_any": vocabulary.is_pick_any(section)}


def _wanted_in(body: dict[str, Any]) -> WantedGroup:
    options = [
        TypedOption(**option, place=f"Option {number}")
        for number, option in enumerate(body["options"], start=1)
    ]
    pick = Pick(body["pick"])
    return WantedGroup(
        body["name"], pick, options, body.get("least", 0), body.get("most"), body.get("section", "")
    )
