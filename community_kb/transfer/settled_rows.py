"""Remembers what people made of a sheet's rows, so that importing the sheet again does not undo it.

Say a row has "Heater requires Pack", and the importer turns it round. The rule is stored without those words,
as they say the opposite, and a `SettledRow` leads from the words to the rule. In the next import the row
counts as here already. It leads to the rule and not to a text, so that holds after a rename or an edit too.

A rule's own sentence also settles a row that cannot be read, as someone has picked or written the rule for
those words. It settles a row that reads otherwise only if a moderator has upheld the rule. A rule that is
still flagged as misread settles nothing.

A footnote's sentence is remembered with its option and its models. If it leads to no rule, it stays a remark.
"""

from collections.abc import Iterable, Mapping

from django.db.models import Case, QuerySet, When

from analysis.formats.sheets.interview import Interview, Settlement, row_key
from analysis.language.parser import parse_rule
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.moderation.mixed_units import OUT_OF_PLAY
from community_kb.proposals.models import Rule, Standing
from community_kb.transfer.models import SettledRow


def recall(kb: KnowledgeBase, interview: Interview) -> None:
    """Tells the reader of a file what people have made of rows before."""
    rules = kb.rules.exclude(standing=Standing.WITHDRAWN)
    with_sentences = rules.filter(readings__isnull=True).exclude(sentence="")
    upheld = with_sentences.filter(number__in=kb.audit_log.filter(action=Act.UPHOLD).values("rule"))
    interview.by_sentence = _by_sentence(with_sentences)

    settled = dict.fromkeys(kb.settled_rows.values_list("words", flat=True), Settlement())
    settled |= _by_sentence(upheld)
    rows = kb.settled_rows.exclude(rule=None).exclude(rule__standing=Standing.WITHDRAWN)
    in_play_last = rows.order_by(_is_in_play("rule__status"), "id")
    settled |= _by_key(in_play_last.values_list("words", "rule__number", "rule__text"))
    interview.settled = settled


def _by_sentence(rules: QuerySet[Rule]) -> dict[str, Settlement]:
    in_play_last = rules.order_by(_is_in_play("status"), "number")
    return _by_key(in_play_last.values_list("sentence", "number", "text"))


def _by_key(rows: Iterable[tuple[str, int, str]]) -> dict[str, Settlement]:
    """Of several rules for the same words, the last one counts."""
    return {row_key(words): Settlement(number, text) for words, number, text in rows}


def _is_in_play(status_field: str) -> Case:
    return Case(When(**{f"{status_field}__in": OUT_OF_PLAY}, then=False), default=True)


def meanings_decided(interview: Interview, vocabulary: Vocabulary) -> dict[str, str]:
    """The meaning that the person gave each row that they changed. It is empty if the row gives no rule."""
    meanings = dict.fromkeys(interview.decided, "")
    for words, text in interview.decided.items():
        if text:
            meanings[words] = meaning_of(parse_rule(text, vocabulary), vocabulary)
    return meanings


def remember(kb: KnowledgeBase, meanings: Mapping[str, str]) -> None:
    """Stores `meanings_decided`, once the import's rules are there. A row may have led to an older rule."""
    rules = kb.rules.exclude(standing=Standing.WITHDRAWN).order_by(_is_in_play("status"), "number")
    for words, meaning in meanings.items():
        rule = rules.filter(meaning=meaning).last() if meaning else None
        # The newest decision counts, so one that is made again moves to the end. A row that
        # leads to a rule counts before one that does not, so "no rule" must take the others away.
        earlier = kb.settled_rows.filter(words=words)
        (earlier.filter(rule=rule) if rule else earlier).delete()
        SettledRow.objects.create(kb=kb, words=words, rule=rule)
