"""What the words of a grid's headings say: the role of a column, and the variable of the models."""

import re
import unicodedata

from analysis.formats.sheets.amounts.headings import is_heading_of_prices, name_and_unit
from analysis.formats.sheets.kinds.matrix_layout import axis_names
from analysis.formats.sheets.layout.footers import is_total
from analysis.formats.sheets.layout.legends import is_surely_legend, without_legend
from analysis.names import one_line
from analysis.units import is_currency, is_known_unit

CATEGORY = "category"
OPTION = "option"
CODE = "code"
SECOND_CODE = "second code"
DESCRIPTION = "description"
PRICE = "price"
NOTE = "note"
#: The role of each column of marks.
MODEL = "model"
#: The roles of the columns that say what a row is about.
LABEL_ROLES = (CATEGORY, OPTION, CODE, SECOND_CODE, DESCRIPTION)

_OPTIONS = (
    r"(?:(?:standard|optional|factory|available|and|&) )*"
    r"(?:options?|features?|equipment|extras?|accessor(?:y|ies)|add-?ons?|(?:sonder)?ausstattung|optionen)"
)
_SAYS_OPTIONS = re.compile(rf"{_OPTIONS}(?: (?:and|&) {_OPTIONS})?(?: name)?")
_ROLE_WORDS = {
    OPTION: rf"{_SAYS_OPTIONS.pattern}|items?|name|value|label|choice|bezeichnung",
    CATEGORY: r"(?:(?:option|feature) )?(?:category|group|section)|characteristic|variable|kategorie|gruppe",
    CODE: r"(?:[\w.-]+ ){0,3}(?:codes?|rpo|sku)|(?:part|article|item|art\.?) ?(?:no\.?|nr\.?|number|#)"
    r"|article|ref\.?|reference|p/n",
    DESCRIPTION: r"(?:\w+ )?description|details|beschreibung",
    NOTE: r"(?:foot)?notes?|comments?|remarks?|restrictions?|conditions?|requirements?",
}
_ROLE_PATTERNS = {role: re.compile(words) for role, words in _ROLE_WORDS.items()}
#: Columns of these headings may hold ticks or numbers too, but tell of no model.
_NO_MODEL = re.compile(
    r".*\?|#|no\.?|nr\.?|id|pos\.?|count|legend|key|qty|quantity|units?|currency|status|type|pick"
    r"|default|optional|mandatory|required|enabled|available|availability|visible|published|taxable|discontinued"
    r"|(?:in )?stock|lead time.*|(?:weight|mass|length|width|height|depth|volume|discount|margin|vat|tax)\b.*"
    r"|(?:is )?active|(?:sort|display) order|sort|position|rank|sequence"
    r"|retail|dealer|wholesale|trade|net|gross|list|rrp|invoice"
)
_MODELS = re.compile(
    r"(?:models?|trims?|trim levels?|versions?|variants?|editions?|series|grades?|products?|body)"
)
_OF_ORDERS = re.compile(r"orders?(?: (?:id|no\.?|number|date|#))?|customer.*|date|quote|serial.*|vin")
_LONGEST_HEADING = 60


def _words(heading: str) -> str:
    text = one_line(heading[:_LONGEST_HEADING].replace("_", " "))
    return unicodedata.normalize("NFKC", text).casefold().rstrip(":* ")


def _side_name(heading: str) -> str:
    """A heading without its legend, or the first name of a corner such as `Option / Trim`."""
    names = axis_names(heading)
    return names[0] if names else without_legend(heading)


def role_of(heading: str) -> str:
    """The role that a heading gives to its column, if it gives any."""
    for words in dict.fromkeys([_words(heading), _words(_side_name(heading))]):
        for role, pattern in _ROLE_PATTERNS.items():
            if pattern.fullmatch(words):
                return role
    return PRICE if is_heading_of_prices(heading) else ""


def says_options(heading: str) -> bool:
    """Whether a heading says that each row is an option, as `Equipment` does and `Name` does not."""
    return bool(_SAYS_OPTIONS.fullmatch(_words(_side_name(heading))))


def says_models(heading: str) -> bool:
    return bool(_MODELS.fullmatch(_words(heading)))


def is_of_orders(heading: str) -> bool:
    return bool(_OF_ORDERS.fullmatch(_words(heading)))


def could_be_a_model(heading: str) -> bool:
    if not heading or is_total(heading) or is_surely_legend(heading) or _NO_MODEL.fullmatch(_words(heading)):
        return False
    name, unit = name_and_unit(heading)
    is_measured = is_known_unit(unit) and not name[-1:].isdigit()  # `Power (kW)` is, and `Van 3.5 t` is not.
    return not is_currency(heading) and not is_measured


def variable_in_corner(heading: str) -> str:
    """The name of the models' variable in a corner such as `Option / Trim`, or an empty text."""
    names = axis_names(heading)
    if not names or role_of(names[1]):  # `Option / Description` names no variable.
        return ""
    return one_line(names[1])
