"""Reads a file and works out what it would add to a knowledge base. Nothing is written here."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

from analysis import InputError, Problem
from analysis.file_analysis import background_problem
from analysis.formats.document import Document, SourceRule
from analysis.formats.reimport import edits_in_download
from analysis.formats.rule_collection import summarized
from analysis.formats.sheets.interview import Interview
from analysis.merging.progress import Progress
from analysis.vocabulary import Choice, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in
from community_kb.moderation.background import Background
from community_kb.moderation.mixed_units import OUT_OF_PLAY
from community_kb.proposals.models import GONE, Standing
from community_kb.proposals.retirements import retirements_in
from community_kb.proposals.rule_limits import require_room
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.earlier.offers import Fate, Revisions, key_of
from community_kb.transfer.earlier.reading import read_remembering
from community_kb.transfer.earlier.rule_changes import RuleComparison
from community_kb.transfer.earlier.sheets import SheetMemory
from community_kb.transfer.earlier.stored_rules import StoredRules, meanings_after
from community_kb.transfer.file_rules import english_of, meanings_of, reread_all
from community_kb.transfer.known_rules import KnownRules
from community_kb.transfer.left_out import ignored_change_warnings, skipped_lock_warnings
from community_kb.transfer.new_variables import FileVariables, new_variable_warnings
from community_kb.transfer.option_update import OptionUpdate, plan_update
from community_kb.transfer.settled_rows import meanings_decided, recall
from community_kb.variables.installing import require_rules_fit


@dataclass
class ImportPlan:
    """What importing a file would write."""

    #: The file as it was read, with all its rules.
    document: Document
    #: The knowledge base's vocabulary as it will be after the import.
    vocabulary: Vocabulary
    new_variables: list[str] = field(default_factory=list)
    #: The rules to add, the most preferred first.
    rules: list[SourceRule] = field(default_factory=list)
    #: The digest of each rule's meaning, in the order of `rules`.
    meanings: list[str] = field(default_factory=list)
    #: Each rule in the app's English, by its text. It is worked out here, so that no lock is held meanwhile.
    english: dict[str, str] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)
    #: The revision of the knowledge base for which the plan was made.
    revision: int = 0
    #: What a moderator's option list changes in the variables that are there already.
    update: OptionUpdate | None = None
    #: The values that the list has dropped. They need not be retired for that.
    dropped_values: list[Choice] = field(default_factory=list)
    #: The meaning of each row that the person picked for, turned round or reworded, by the row's words.
    decided: dict[str, str] = field(default_factory=dict)
    #: How the file's sheets relate to earlier ones, and what becomes of the rules that came from those.
    memory: SheetMemory = field(default_factory=SheetMemory)
    revisions: Revisions = field(default_factory=Revisions)

    @property
    def touched(self) -> list[str]:
        """The names of the variables and attributes that the import adds or changes."""
        updated = self.update.touched if self.update else []
        return self.new_variables + updated


def standing_of(rule: SourceRule) -> Standing:
    """The standing with which a rule of a plan is stored."""
    if rule.locked:
        return Standing.LOCKED
    if rule.approved:
        return Standing.APPROVED
    return Standing.OPEN


def plan_new(
    data: bytes, filename: str, progress: Progress, interview: Interview | None = None
) -> ImportPlan:
    """Plans a new knowledge base from a file. Raises `InputError`."""
    progress("Reading the file", 0, 0)
    interview = interview or Interview()
    memory = SheetMemory(filename, interview)
    plan = plan_document(read_remembering(data, memory, None), progress)
    plan.memory = memory
    plan.decided = meanings_decided(interview, plan.vocabulary)
    return plan


def plan_document(document: Document, progress: Progress) -> ImportPlan:
    """Plans a new knowledge base from a file that is read already. Raises `InputError`."""
    if problem := background_problem(document):
        raise InputError(problem)
    rules = [document.rules[index] for index in document.by_preference()]
    return ImportPlan(
        document,
        document.vocabulary,
        new_variables=[variable.name for variable in document.vocabulary],
        rules=rules,
        meanings=meanings_of(rules, document.vocabulary, progress),
        english=english_of(rules, document.vocabulary, progress),
        warnings=list(document.warnings),
    )


def plan_into(
    kb: KnowledgeBase,
    data: bytes,
    filename: str,
    progress: Progress,
    *,
    contributor: User | None,
    interview: Interview | None = None,
    may_retire: Collection[Choice] | None = None,
    fates: Mapping[int, Fate] | None = None,
) -> ImportPlan:
    """Plans the import of a file into a knowledge base that exists. Raises `InputError`.

    `contributor` is whoever imports it, or `None` if that is a moderator. An option list retires the values
    that it leaves out, or only those of them in `may_retire` if that is given. `fates` says, by their
    numbers, what is to become of imported rules that the file has changed or dropped.
    """
    progress("Reading the file", 0, 0)
    background = Background.of(kb)
    as_moderator = contributor is None
    interview = interview or Interview()
    recall(kb, interview)
    memory = SheetMemory(filename, interview, kb, as_moderator)
    try:
        document = read_remembering(data, memory, background.vocabulary)
    except InputError as error:
        raise type(error)(*error.problems, *memory.notices()) from None
    plan = ImportPlan(document, background.vocabulary, revision=background.revision, memory=memory)
    # If the file was downloaded from this knowledge base, only what someone has edited in it is imported.
    document = edits_in_download(document, plan.vocabulary, _stored_rules(kb, plan.vocabulary)) or document
    plan.warnings += [*memory.notices(), *document.warnings]

    if document.lists_options and as_moderator:
        _plan_options(plan, kb, document, may_retire)
    _plan_variables(plan, background.vocabulary, document, as_moderator=as_moderator)
    _plan_rules(plan, document, as_moderator=as_moderator)
    plan.meanings = meanings_of(plan.rules, plan.vocabulary, progress)
    plan.decided = meanings_decided(interview, plan.vocabulary)

    locked_in_file = [rule for rule in plan.rules if rule.locked]
    _compare_with_stored(plan, kb, background.vocabulary, fates or {})
    plan.warnings += skipped_lock_warnings(locked_in_file, plan.rules, background.locked.values())
    plan.warnings += _other_reading_warnings(plan, kb)

    _try_out(plan, kb, background, contributor, progress)
    plan.english = english_of(plan.rules, plan.vocabulary, progress)
    return plan


def _stored_rules(kb: KnowledgeBase, vocabulary: Vocabulary) -> Iterator[SourceRule]:
    for text in kb.rules.exclude(status__in=GONE).values_list("text", flat=True):
        if formula := formula_in(text, vocabulary):
            yield SourceRule(formula, text)


def _plan_options(
    plan: ImportPlan, kb: KnowledgeBase, document: Document, may_retire: Collection[Choice] | None
) -> None:
    """Adds an option list's changes to the plan, if it has any."""
    if plan.memory.is_incomplete:
        may_retire = ()  # A value that seems to be dropped may be on a sheet that was not read.
    update = plan_update(kb, plan.vocabulary, document, plan.memory.omissions(plan.vocabulary), may_retire)
    plan.warnings += update.warnings
    plan.dropped_values = update.dropped
    if update.touched:
        plan.update = update
        plan.vocabulary = update.vocabulary


def _plan_variables(plan: ImportPlan, ours: Vocabulary, document: Document, *, as_moderator: bool) -> None:
    """Adds the file's new variables to the plan, and warns of what it says differently about the others."""
    variables = FileVariables(plan.vocabulary, document)
    variables.require_importable(may_add=as_moderator)
    # An option update tells of missing values itself, by offering to retire them.
    if not plan.update:
        plan.warnings += variables.missing_value_warnings()
    if variables.new_names:
        plan.vocabulary = variables.extended_vocabulary()
    plan.new_variables = [variable.name for variable in plan.vocabulary if variable.name not in ours]
    plan.warnings += new_variable_warnings(ours, document.vocabulary)
    plan.warnings += ignored_change_warnings(plan.vocabulary, document)


def _plan_rules(plan: ImportPlan, document: Document, *, as_moderator: bool) -> None:
    """Adds the file's rules to the plan. A contributor's are neither locked nor approved."""
    rules = [document.rules[index] for index in document.by_preference()]
    if document.vocabulary is not plan.vocabulary:
        rules = reread_all(rules, plan.vocabulary)
    if as_moderator:
        plan.rules = rules
        return
    plan.rules = [replace(rule, locked=False, approved=False) for rule in rules]
    locked_lines = [rule.line for rule in document.rules if rule.locked]
    if locked_lines:
        message = "Only a moderator can lock rules, so these become proposals."
        plan.warnings.append(Problem(message, locked_lines[0]))


def _compare_with_stored(
    plan: ImportPlan, kb: KnowledgeBase, ours: Vocabulary, fates: Mapping[int, Fate]
) -> None:
    """Takes out of the plan what is here already, and plans what becomes of the rules of earlier imports."""
    new_meanings = meanings_after(kb, ours, plan.vocabulary, plan.touched)
    known = KnownRules(kb, plan.vocabulary, plan.rules, plan.meanings, 0, new_meanings)
    if not plan.memory.sheets or not plan.memory.as_moderator:
        _keep_only(plan, [position for position, rule in enumerate(plan.rules) if not known.has(rule)])
        return
    retired = [*retirements_in(kb), *plan.dropped_values]
    comparison = RuleComparison(StoredRules(kb, new_meanings), plan.memory, plan.vocabulary, retired)
    _keep_only(plan, comparison.compare(plan.rules, plan.meanings, known.has))
    plan.revisions = comparison.revisions
    plan.revisions.decide(fates, can_ask=plan.memory.interview.is_lenient)

    kept = []
    offers = plan.revisions.offers_by_new_rule
    for position, rule in enumerate(plan.rules):
        offer = offers.get(key_of(rule))
        if offer and offer.fate is Fate.REPLACE:
            plan.rules[position] = replace(rule, approved=True, locked=rule.locked or offer.is_locked)
        if offer is None or offer.fate is not Fate.KEEP:
            kept.append(position)
    _keep_only(plan, kept)


def _keep_only(plan: ImportPlan, positions: list[int]) -> None:
    plan.rules = [plan.rules[position] for position in positions]
    plan.meanings = [plan.meanings[position] for position in positions]


def drop_known_rules(plan: ImportPlan, kb: KnowledgeBase, changed_after: int) -> None:
    """Takes the rules that the knowledge base has already, in any spelling, out of the plan.

    It looks only at the stored rules that have changed after the revision `changed_after`.
    """
    known = KnownRules(kb, plan.vocabulary, plan.rules, plan.meanings, changed_after, {})
    _keep_only(plan, [position for position, rule in enumerate(plan.rules) if not known.has(rule)])


def _other_reading_warnings(plan: ImportPlan, kb: KnowledgeBase) -> list[Problem]:
    """Warns of each new rule whose very sentence is stored with a rule that means something else.

    An earlier version may have read the sentence differently, or someone has picked another meaning for it.
    """
    if not any(rule.sentence for rule in plan.rules):
        return []
    in_play = kb.rules.exclude(status__in=OUT_OF_PLAY).exclude(sentence="")
    rows = in_play.values_list("sentence", "number", "meaning", named=True)
    stored = {row.sentence: row for row in rows}
    offered = {offer.old.number for offer in plan.revisions.offers}
    warnings = []
    for rule, meaning in zip(plan.rules, plan.meanings, strict=True):
        namesake = stored.get(rule.sentence)
        if namesake and namesake.meaning != meaning and namesake.number not in offered:
            fault = f"Rule {namesake.number} has this very sentence, but means something else."
            advice = "Importing adds this reading beside it. If that rule is wrong, correct it instead."
            warnings.append(Problem(f"{fault} {advice}", rule.line))
    return summarized(warnings)


def _try_out(
    plan: ImportPlan, kb: KnowledgeBase, background: Background, contributor: User | None, progress: Progress
) -> None:
    """Checks that the knowledge base can take the plan, and previews the plan's option update.

    Raises `InputError` if there is no room for its rules, if a stored rule would no longer fit the variables,
    or if an example or every configuration would become impossible.
    """
    # A rule that is not stored yet has no number. `Background` knows the rule on line 7 as -7.
    new_locks = {-rule.line: rule.formula for rule in plan.rules if rule.locked}
    leaving = plan.revisions.leaving
    staying = {number: formula for number, formula in background.locked.items() if number not in leaving}
    background = replace(background, locked=staying)
    try:
        require_room(kb, len(plan.rules), contributor)
        if plan.touched:
            require_rules_fit(kb, plan.vocabulary, plan.touched)
        if plan.update:
            progress("Trying the new options on the rules", 0, 0)
            plan.update.try_out(kb, background, leaving)
        if new_locks:
            background.under(plan.vocabulary).with_locked(new_locks).verify()
    except InvalidError as error:
        line = min((rule.line for rule in plan.rules if rule.locked), default=1)
        raise InputError(Problem(str(error), line)) from None
