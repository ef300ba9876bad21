"""The variables as JSON, for the completion and the builder in `static/editor/`."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.cache import patch_cache_control

from analysis.language.quantities import Attributes
from analysis.language.tokens import spell
from analysis.sentences.lexicon import options_of_sections
from analysis.vocabulary import Variable
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.access import kb_page

_SECONDS_A_DAY = 86_400
_LONGEST_DESCRIPTION = 80


@kb_page(Need.READ)
def vocabulary_json(request: HttpRequest, rights: Rights) -> HttpResponse:
    """A browser may keep the answer if the query names the present version, as a version never changes."""
    vocabulary = vocabulary_of(rights.kb)
    variables = [_as_json(variable) for variable in vocabulary]
    totals = [f"total({spell(attribute)})" for attribute in vocabulary.derived(Attributes).amounts]
    sections = list(vocabulary.derived(options_of_sections))
    response = JsonResponse({"variables": variables, "totals": totals, "sections": sections})
    if request.GET.get("version") == str(rights.kb.vocabulary_id):
        patch_cache_control(response, private=True, max_age=_SECONDS_A_DAY)
    return response


def _as_json(variable: Variable) -> dict[str, Any]:
    """The variable with its names spelt as in a rule. A yes/no variable comes without values."""
    fields: dict[str, Any] = {"name": spell(variable.name)}
    if not variable.yes:
        fields["values"] = [spell(value) for value in variable.values]
    if variable.codes:
        fields["codes"] = _codes_of(variable)
    if variable.numbers:
        fields["isNumeric"] = True
    if variable.description:
        fields["about"] = variable.description[:_LONGEST_DESCRIPTION]
    return fields


def _codes_of(variable: Variable) -> list[tuple[str, str | None]]:
    """Each code with its value. That of a yes/no variable has none, as it stands for the variable itself."""
    if not variable.yes:
        return [(code, spell(value)) for value, code in variable.codes.items()]
    return [(code, None) for value, code in variable.codes.items() if value == variable.yes]
