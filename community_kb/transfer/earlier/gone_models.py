"""Hides from a grid's reader the models that are gone.

The reader gives a price or a default a condition unless it holds on every model. With a retired model among
them, nothing would hold on every model, and every price and default of the grid would seem to have changed.
"""

import re
from collections.abc import Collection, Iterable, Sequence

from analysis.language.renaming import Rename
from analysis.vocabulary import Choice, Vocabulary
from community_kb.transfer.earlier.names import names_in, renamed_choice
from community_kb.transfer.earlier.sheets import SheetMemory


def without_gone_models(
    given: Vocabulary, memory: SheetMemory, retired: Collection[Choice], renames: Sequence[Rename]
) -> Vocabulary:
    """The variables without the models that the file never names, and that are retired or on no other sheet.

    `renames` lead from the knowledge base's names to those of `given`.
    """
    earlier = list(
        dict.fromkeys(model for sheet in memory.earlier_contents.values() for model in sheet.models)
    )
    if not earlier:
        return given
    model_variables = {model.variable for model in earlier}
    retired_models = [choice for choice in retired if choice.variable in model_variables]
    elsewhere = {option for sheet in memory.absent.values() for option in sheet.options}
    text = "\n".join(names_in(memory.sheets.values()))

    def unnamed(models: Iterable[Choice]) -> set[Choice]:
        renamed = [renamed_choice(model, renames) for model in models]
        return {model for model in renamed if given.has(model) and not _is_named(model, given, text)}

    gone = unnamed(retired_models)
    if 2 * len(unnamed(earlier)) <= len(earlier):
        gone |= unnamed(model for model in earlier if model not in elsewhere)
    if not gone:
        return given
    variables = []
    for variable in given:
        left = [value for value in variable.values if Choice(variable.name, value) not in gone]
        is_narrowed = 0 < len(left) < len(variable.values)
        variables.append(variable.with_values(left) if is_narrowed else variable)
    return Vocabulary(variables, given.structure, given.units)


def _is_named(model: Choice, vocabulary: Vocabulary, text: str) -> bool:
    code = vocabulary[model.variable].codes.get(model.value, model.value)
    words = "|".join(re.escape(word.casefold()) for word in (model.value, code))
    return re.search(rf"(?<!\w)(?:{words})(?!\w)", text) is not None
