"""The variables, for the editor's scripts."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.cache import patch_cache_control

from analysis.language.quantities import Attributes
from analysis.language.tokens import spell
from analysis.vocabulary import Variable
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.access import kb_page

_A_DAY = 86_400


@kb_page(Need.READ)
def vocabulary(request: HttpRequest, rights: Rights) -> HttpResponse:
    """For completion and the builder. The address names the version, so a browser can keep it."""
    known = vocabulary_of(rights.kb)
    totals = [f"total({spell(attribute)})" for attribute in known.derived(Attributes).amounts]
    response = JsonResponse({"variables": [_for_editor(variable) for variable in known], "totals": totals})
    if request.GET.get("version") == str(rights.kb.vocabulary_id):
        patch_cache_control(response, private=True, max_age=_A_DAY)
    return response


def _for_editor(variable: Variable) -> dict[str, Any]:
    """Names come as they are typed. A yes/no variable needs no values."""
    known = {
        "name": spell(variable.name),
        "values": None if variable.yes else [spell(value) for value in variable.values],
        "isNumeric": bool(variable.numbers),
        "about": variable.description[:80],
    }
    return {key: value for key, value in known.items() if value}
