"""Words each case of a rule as a person would.

The conditions that can be named make the subject, and the consequence makes its predicates: "Sport with Oak
requires Castors and cannot be combined with Drawer". Any other conditions open the sentence, after "with",
"without", "unless" or "if". A consequence that cannot be a predicate is a demand of its own: "With Base, the
total price must be at most 900 EUR".
"""

from collections.abc import Sequence
from typing import NamedTuple

from analysis.language.formulas import Compare, Count, Formula, Implies, In, Is, Not, Or, all_of, any_of
from analysis.names import listed
from analysis.sentences.english.clauses import is_range
from analysis.sentences.english.nouns import Noun, Nouns
from analysis.sentences.english.outline import FALSE, Case, Outliner, alternatives_in, conjuncts, disjuncts
from analysis.sentences.english.spelling import Spelling
from analysis.sentences.english.statements import Statements
from analysis.sentences.english.word_forms import Number, capitalised
from analysis.vocabulary import Vocabulary

#: The verb for each number of its subject. The last fits a singular and a plural alike.
_REQUIRES = {
    Number.SINGULAR: "requires",
    Number.PLURAL: "require",
    Number.LIKELY_PLURAL: "can only be chosen with",
}
#: A longer list of subjects does not get a sentence for each.
_MOST_SAID_SINGLY = 3


class _Subject(NamedTuple):
    noun: Noun
    #: The conditions that it does not name.
    rest: tuple[Formula, ...]


class NaturalWriter:
    def __init__(self, vocabulary: Vocabulary, spelling: Spelling) -> None:
        self._vocabulary = vocabulary
        self._outliner = Outliner(vocabulary)
        self._nouns = Nouns(vocabulary, spelling)
        self._statements = Statements(vocabulary, spelling)

    def text(self, cases: Sequence[Case]) -> str:
        return " ".join(f"{self._capitalised(sentence)}." for sentence in self._sentences_of_all(cases))

    def _sentences_of_all(self, cases: Sequence[Case]) -> list[str]:
        sentences = []
        for case in cases:
            sentences += self._sentences(case)
        return sentences

    def _capitalised(self, sentence: str) -> str:
        opens_with_article = sentence.startswith("a ") and "a" not in self._vocabulary
        return "A" + sentence[1:] if opens_with_article else capitalised(sentence)

    def _sentences(self, case: Case) -> list[str]:
        conditions = case.conditions
        consequence = case.consequence
        if not conditions:
            return self._statements.demands(consequence, is_always=True)
        if consequence == FALSE:
            return self._never_together(conditions)
        if clearer := self._without_list_before_cannot(case):
            return self._sentences_of_all(clearer)
        sentences = []
        demanded = list(conjuncts(consequence))
        subject = self._subject_in_setting(case) or self._subject(conditions) or self._all_others(case)
        if subject and not is_range(consequence):
            predicates, demanded = self._predicates(subject.noun, demanded)
            sentences = self._with_subject(subject, predicates)
        if demanded:
            opening = self._opening(conditions)
            sentences += [opening + demand for demand in self._statements.demands(all_of(demanded))]
        return sentences

    def _without_list_before_cannot(self, case: Case) -> list[Case]:
        """Other cases for "A or B cannot be combined with C", which may mean that just one of them cannot.

        It is said from the side of C. If that is a list too, A and B get a sentence each.
        """
        if len(case.conditions) != 1 or not self._outliner.is_denial(case.consequence):
            return []
        [condition] = case.conditions
        ruled_out = self._outliner.opposite(case.consequence)
        subject = self._nouns.of(condition)
        excluded = self._nouns.of(ruled_out)
        if not subject or not subject.is_list or not excluded:
            return []
        if not excluded.is_list:
            return [Case((ruled_out,), self._outliner.opposite(condition))]
        alternatives = alternatives_in(Or(disjuncts(condition)))
        if len(alternatives) > _MOST_SAID_SINGLY:
            return []
        return [Case((alternative,), case.consequence) for alternative in alternatives]

    def _subject_in_setting(self, case: Case) -> _Subject | None:
        """The "B" of "With A, B requires C", where the other conditions only set the scene.

        They do if the author wrote them so. In an exclusion all but the last do, since "A and B together
        cannot be combined with C" is hard to follow.
        """
        *others, last = case.conditions
        noun = self._nouns.of(last)
        if not others or not noun or not noun.is_single:
            return None
        are_named = self._nouns.for_each(others) or (len(others) == 1 and isinstance(others[0], In))
        is_exclusion = self._outliner.is_denial(case.consequence) and are_named
        if is_exclusion or tuple(others) == case.setting:
            return _Subject(noun, tuple(others))
        return None

    def _all_others(self, case: Case) -> _Subject | None:
        """The subject "any trim other than Base". It can require things, but "any … cannot" is no English."""
        if len(case.conditions) != 1:
            return None
        if any(self._ruled_out_by(part) for part in conjuncts(case.consequence)):
            return None
        noun = self._nouns.any_other(case.conditions[0])
        return _Subject(noun, ()) if noun else None

    def _with_subject(self, subject: _Subject, predicates: list[str]) -> list[str]:
        """One sentence for all predicates. Under a condition, each repeats it in a sentence of its own."""
        text = subject.noun.text
        if not subject.rest:
            return [f"{text} {_in_a_row(predicates)}"] if predicates else []
        # "Without A, B and C together …" would run together, and so would any opening before a longer list.
        absent = self._nouns.absent(subject.rest)
        if absent and " and " in text:
            return [f"{text} {predicate}, unless you choose {absent.text}" for predicate in predicates]
        opening = self._if_then(all_of(subject.rest)) if "," in text else self._opening(subject.rest)
        return [f"{opening}{text} {predicate}" for predicate in predicates]

    def _never_together(self, conditions: tuple[Formula, ...]) -> list[str]:
        names = self._nouns.for_each(conditions)
        if names and len(names) > 2:
            return [f"{listed(names)} cannot all be chosen together"]
        *others, last = conditions
        consequence = self._outliner.opposite(last)
        if others and isinstance(last, Or):
            # Each alternative is ruled out, and one that has several parts needs a sentence of its own.
            return self._sentences_of_all(self._outliner.cases(Implies(all_of(others), consequence)))
        return self._sentences(Case(tuple(others), consequence))

    def _subject(self, conditions: tuple[Formula, ...]) -> _Subject | None:
        """As many of the conditions as can be named in a few words, beginning with the first that can."""
        if is_range(all_of(conditions)):
            return None
        named = {condition: noun for condition in conditions if (noun := self._nouns.of(condition))}
        if not named:
            return None
        first_condition, first = next(iter(named.items()))
        others = tuple(condition for condition in conditions if condition != first_condition)
        singles = [condition for condition, noun in named.items() if noun.is_single]
        if len(singles) > 1 and first_condition in singles:
            together = listed([named[condition].text for condition in singles]) + " together"
            rest = tuple(condition for condition in conditions if condition not in singles)
            return _Subject(Noun(together, Number.PLURAL), rest)
        if len(others) == 1 and first.is_one_choice and (beside := self._beside(others[0])):
            return _Subject(Noun(f"{first.text} {beside}", first.number), ())
        return _Subject(first, others)

    def _beside(self, condition: Formula) -> str | None:
        """The "with Oak or Ash" or "without Castors" that can follow a subject."""
        present = self._nouns.of(condition)
        if present and present.is_one_choice:
            return f"with {present.text}"
        if absent := self._nouns.absent([condition]):
            return f"without {absent.text}"
        return None

    def _opening(self, conditions: tuple[Formula, ...]) -> str:
        """The words for the conditions, up to where the rest begins. Empty if there are none."""
        if not conditions:
            return ""
        condition = all_of(conditions)
        if present := self._nouns.of(condition):
            return f"with {present.text}, "
        if names := self._nouns.for_each(conditions):
            return f"with {listed(names)} together, "
        if self._outliner.is_denial(condition) and (absent := self._nouns.absent(conditions)):
            return f"without {absent.text}, "
        if isinstance(condition, Not) and isinstance(condition.operand, Is | In):
            return f"unless {self._statements.fact(condition.operand)}, "
        if exception := self._nouns.of(self._outliner.opposite(condition)):
            return f"unless you choose {exception.text}, "
        return self._if_then(condition)

    def _if_then(self, condition: Formula) -> str:
        return f"if {self._statements.fact(condition)}, then "

    def _predicates(self, subject: Noun, parts: Sequence[Formula]) -> tuple[list[str], list[Formula]]:
        """What the subject requires and excludes, and the parts of the consequence that are neither."""
        required: list[Noun] = []
        excluded: list[Formula] = []
        left_over: list[Formula] = []
        for part in parts:
            if ruled_out := self._ruled_out_by(part):
                excluded.append(ruled_out)
            elif noun := self._required_by(part):
                required.append(noun)
            else:
                left_over.append(part)
        predicates = _requirements(subject, required)
        if excluded_noun := self._nouns.of(self._outliner.tidied(any_of(excluded))):
            predicates.append(f"cannot be combined with {excluded_noun.text}")
        else:
            left_over += [self._outliner.opposite(part) for part in excluded]
        return predicates, left_over

    def _ruled_out_by(self, part: Formula) -> Formula | None:
        """The thing that a part forbids. "Requires at most 4 speakers" would sound as if 4 were enough."""
        if isinstance(part, Compare) and part.sign == "<=":
            opposite: Formula = Compare(part.variable, ">", part.number)
        elif self._outliner.is_denial(part):
            opposite = self._outliner.opposite(part)
        else:
            return None
        return opposite if self._nouns.of(opposite) else None

    def _required_by(self, part: Formula) -> Noun | None:
        if isinstance(part, Compare) and part.sign == "<":
            return None
        if noun := self._nouns.of(part):
            return noun
        if isinstance(part, Count) and part.bound != "atmost":
            text = self._nouns.count(part)
        elif isinstance(part, Or):
            text = self._nouns.nested(part)
        else:
            return None
        return Noun(text, is_list=True) if text else None


def _requirements(subject: Noun, required: Sequence[Noun]) -> list[str]:
    """One predicate for all single things, and one for each list, so that "and" never meets "or"."""
    singles = [noun.text for noun in required if not noun.is_list]
    objects = [noun.text for noun in required if noun.is_list]
    verb = _REQUIRES[subject.number]
    if subject.number is Number.LIKELY_PLURAL and len(required) > 1:
        # "Only with A and B" may also mean that either will do.
        verb = "must be combined with"
    if singles:
        objects.insert(0, listed(singles))
    return [f"{verb} {text}" for text in objects]


def _in_a_row(predicates: Sequence[str]) -> str:
    """Joins predicates. A comma before the last "and" sets it apart from any in a list."""
    *others, last = predicates
    if not others:
        return last
    start = ", ".join(others)
    has_list = any(link in start for link in (", ", " and ", " or "))
    return f"{start}, and {last}" if has_list else f"{start} and {last}"
