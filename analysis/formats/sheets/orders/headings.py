"""What heads a column of orders, other than a variable: a code, a section, or a word like `Options`."""

import re

from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.cells.similar_names import SimilarNames
from analysis.option_names import choices_by_code
from analysis.vocabulary import Choice, Vocabulary

#: The number in `Extra 1`, `Extra_2`, `Extra #3` and `Extra (4)`.
_NUMBER_AT_END = re.compile(r"[\s_#.(-]*[0-9]{1,3}\)?$")
_WORD_CODE_AT_END = re.compile(r"[\s_-]+(?:codes?|list)$", re.IGNORECASE)
_FOR_ALL_OPTIONS = re.compile(
    r"(?:(?:all|selected|chosen|ordered|factory|optional)[ _]?)?"
    r"(?:options?|optionen|equipment|features?|(?:sonder)?ausstattung)(?:[ _-]?(?:codes?|list))?:?",
    re.IGNORECASE,
)
_FOR_SOME_OPTIONS = re.compile(
    r"(?:extras?|accessor(?:y|ies)|add-?ons?|packages?|upgrades?|codes|zubehör):?", re.IGNORECASE
)
_LONGEST_HEADING = 200


def choices_coded(heading: str, vocabulary: Vocabulary) -> list[Choice]:
    """The options and values that have this heading as their code."""
    by_code = vocabulary.derived(choices_by_code)
    if not by_code:
        return []
    return by_code.get(heading.casefold()) or by_code.get(value_name(heading).casefold(), [])


def section_headed(heading: str, vocabulary: Vocabulary) -> str | None:
    """The section that a heading stands for: `Extras`, `Extra 2` and `Extra codes` all give `Extras`."""
    if not vocabulary.sections or not heading:
        return None
    if heading in vocabulary.sections:
        return heading
    sections = vocabulary.derived(_section_names)
    heading = heading[:_LONGEST_HEADING]
    stem = _WORD_CODE_AT_END.sub("", without_number(heading))
    for spelling in (heading, stem, f"{stem}s", f"{stem}es", stem.removesuffix("y") + "ies"):
        alike = sections.alike(spelling)
        if len(alike) == 1:
            return alike[0]
    return None


def _section_names(vocabulary: Vocabulary) -> SimilarNames:
    return SimilarNames(vocabulary.sections)


def without_number(heading: str) -> str:
    return _NUMBER_AT_END.sub("", heading[:_LONGEST_HEADING]) or heading


def is_for_all_options(heading: str) -> bool:
    """Whether it is a word such as `Options` or `Option codes`, which does not narrow down what is listed."""
    return bool(_FOR_ALL_OPTIONS.fullmatch(without_number(heading)))


def is_for_options(heading: str) -> bool:
    """Whether it is any word that commonly heads a list of options."""
    return is_for_all_options(heading) or bool(_FOR_SOME_OPTIONS.fullmatch(without_number(heading)))
