"""A small order guide of tractors, for the tests of footnotes."""

from analysis.sentences.footnotes.guide import Guide
from analysis.sentences.footnotes.scope import Scope
from analysis.vocabulary import Choice, Variable, Vocabulary

MODELS = ("Open T40 1FM", "Cab T40 1FM", "Cab T60 2PR")
_NAMES = {
    "ROW": "Loader, front",
    "WP2": "Winter Package, for work below freezing",
    "HY8": "Hydraulics, third circuit",
    "TF5": 'Tyres, turf, 18" (45.7 cm) rims',
    "MM9": "DFO, Mower Package, mid-mounted",
    "SB2": "Seat, heated and ventilated, with armrests",
    "CB1": "Cab comfort pack, includes a radio",
    "AS4": "Tyres, all season, series 1",
    "BDL": "Bonnet badge delete",
    "GM3": "Green mirrors and canopy (when fitted with a canopy)",
}


def tractors() -> Vocabulary:
    """Each option is named by its code, which keeps expected rules short, and is described in words."""
    options = [Variable(code, description=name, attributes={"code": code}) for code, name in _NAMES.items()]
    codes = {"Red": {"code": "P10"}, "Green": {"code": "P20"}, "Black": {"code": "P30"}}
    paint = Variable("Paint", tuple(codes), value_attributes=codes)
    named = [Variable("Beacon, rotating"), Variable("DFO, Toolbox")]
    return Vocabulary([Variable("Model", MODELS), paint, *options, *named])


def scope_of_row(
    models: tuple[str, ...] = MODELS, available_on: dict[str, tuple[str, ...]] | None = None
) -> Scope:
    """A footnote of the option ROW, on these models. `available_on` has the options that some models lack."""
    availability = {Choice(code, "yes"): (available_on or {}).get(code, MODELS) for code in _NAMES}
    return Scope(Guide(tractors(), "Model", {}), Choice("ROW", "yes"), frozenset(models), availability)
