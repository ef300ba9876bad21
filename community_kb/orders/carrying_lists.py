"""Carries an upload's list of options over to a new vocabulary.

A listed option follows a rename. If it is removed its orders are unknown, until it is added again. Another
option that is renamed to its name does not take its place. An unknown name counts once something has it.
"""

from dataclasses import replace

from analysis.language.renaming import Rename
from analysis.option_lists import OptionList
from analysis.option_names import Item, OptionNames, Phrase
from analysis.vocabulary import Choice, Vocabulary


def carry_list(option_list: OptionList, old: Vocabulary, new: Vocabulary, rename: Rename | None) -> None:
    if rename:
        _rename(option_list, rename)
    else:
        option_list.newcomers += [variable.name for variable in new if variable.name not in old]
        option_list.newcomers = [name for name in option_list.newcomers if name in new]
        option_list.covered = [choice for choice in option_list.covered if new.has(choice)]
        for position, phrase in enumerate(option_list.phrases):
            option_list.phrases[position] = tuple(_noting_removal(item, old, new) for item in phrase)
    for position, phrase in enumerate(option_list.phrases):
        if not all(item.choice for item in phrase):
            option_list.phrases[position] = _matched_again(phrase, option_list.heading, new)


def _rename(option_list: OptionList, rename: Rename) -> None:
    option_list.covered = [rename.choice(choice) for choice in option_list.covered]
    option_list.newcomers = [rename.choice(Choice(name, "")).variable for name in option_list.newcomers]
    for position, phrase in enumerate(option_list.phrases):
        option_list.phrases[position] = tuple(_renamed(item, rename) for item in phrase)


def _renamed(item: Item, rename: Rename) -> Item:
    return replace(item, choice=rename.choice(item.choice)) if item.choice else item


def _noting_removal(item: Item, old: Vocabulary, new: Vocabulary) -> Item:
    if item.choice is None or old.has(item.choice) == new.has(item.choice):
        return item
    return replace(item, is_removed=not new.has(item.choice))


def _matched_again(phrase: Phrase, section: str, vocabulary: Vocabulary) -> Phrase:
    """Looks up the unknown items, alone and together with their neighbours, as in `Drawer, large`."""
    names = vocabulary.derived(OptionNames)
    texts = [item.text for item in phrase]
    items: list[Item] = []
    start = 0
    while start < len(phrase):
        end = names.end_of_name(texts, start)
        if all(item.choice for item in phrase[start:end]):
            items += phrase[start:end]
        else:
            items.append(names.item(", ".join(texts[start:end]), section))
        start = end
    return tuple(items)
