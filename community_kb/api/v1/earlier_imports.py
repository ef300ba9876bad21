"""The part of an import's report that compares a spreadsheet with earlier ones, and the answer to it."""

from collections.abc import Mapping

from rest_framework.fields import CharField, ChoiceField, IntegerField, ListField

from community_kb.api.fields import Serializer, text_list
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.earlier.offers import Fate

FATES = [fate.value for fate in Fate]


class RememberedSheet(Serializer):
    sheet = CharField()
    filename = CharField(help_text="The file for which the answers were last used.")
    answers = CharField(help_text="What they are about, in words.")


class NewName(Serializer):
    before = CharField()
    after = CharField()


class ImportedRule(Serializer):
    rule = IntegerField()
    before = CharField(help_text="The rule in English.")


class DroppedRule(ImportedRule):
    sheet = CharField()
    notes = text_list()
    fates = ListField(child=ChoiceField(FATES), help_text="What you may ask for when you confirm.")
    suggested = ChoiceField(FATES, help_text="What the browser would suggest.")
    fate = ChoiceField(FATES, help_text="What becomes of it if you ask for nothing, or what became of it.")


class ChangedRule(DroppedRule):
    after = CharField(help_text="The file's version in English.")


class EarlierImports(Serializer):
    remembered = RememberedSheet(many=True, help_text="The sheets that are read with earlier answers.")
    former_names = NewName(many=True, help_text="Names in the file that have been changed here since.")
    changed = ChangedRule(many=True)
    dropped = DroppedRule(many=True)
    returning = ImportedRule(many=True, help_text="An import had rejected them. Confirming reopens them.")


def _rule_numbers(help_text: str) -> ListField:
    return ListField(child=IntegerField(), required=False, help_text=help_text)


class RuleFates(Serializer):
    replace = _rule_numbers("Changed rules that the file's versions are to replace.")
    reject = _rule_numbers("Dropped rules that are to be rejected.")
    keep = _rule_numbers("Rules that are to stay, with the file's versions left out.")
    add = _rule_numbers("Changed rules that are to stay as they are, with the file's versions added.")


def fates_of(numbers_by_fate: Mapping[str, list[int]]) -> dict[int, Fate]:
    fates: dict[int, Fate] = {}
    for name, numbers in numbers_by_fate.items():
        for number in numbers:
            if fates.setdefault(number, Fate(name)) != name:
                raise InvalidError(f"Rule {number} is under both “{fates[number]}” and “{name}”.", name)
    return fates
