"""Reads a file in the light of the earlier ones, and gives what it says in the knowledge base's names."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from analysis import InputError, read_document
from analysis.formats.document import Document
from analysis.formats.sheets.grid import Sheet
from analysis.formats.sheets.interview import Doubt, Finding, Question, Settlement
from analysis.language.renaming import Rename
from analysis.names import shown
from analysis.vocabulary import YES, Choice, Default, Vocabulary
from community_kb.proposals.retirements import retirements_in
from community_kb.transfer.earlier import names
from community_kb.transfer.earlier.contents import Contents, Statement
from community_kb.transfer.earlier.gone_models import without_gone_models
from community_kb.transfer.earlier.omissions import contents_by_sheet
from community_kb.transfer.earlier.sheets import SheetMemory

#: A further answer to a reader's question whether an option with a known code is the known one.
_RENAME = "rename"
_SAME = "same"


def read_remembering(data: bytes, memory: SheetMemory, ours: Vocabulary | None) -> Document:
    """Fills in `memory`. `ours` is `None` for a new knowledge base. Raises `InputError`."""
    reading = _Reading(data, memory, ours)
    try:
        document = reading.attempt()
    except InputError:
        # A matrix or a rule may have failed on the new name of an option.
        if not reading.takes_new_names():
            raise
        document = reading.attempt()
    else:
        if reading.takes_new_names():
            document = reading.attempt()
    return reading.finished(document) if memory.sheets else document


class _Reading:
    def __init__(self, data: bytes, memory: SheetMemory, ours: Vocabulary | None) -> None:
        self._data = data
        self._memory = memory
        self._interview = memory.interview
        self._ours = ours
        #: The variables that the sheets are read with, and the renames that lead to them from ours.
        self._given = ours
        self._renames: list[Rename] = []
        #: The defaults that they keep, and that are therefore not the file's word.
        self._passed_on: set[Statement] = set()
        self._former_names: set[str] = set()
        self._renamed_things: Collection[tuple[str, str | None]] = ()
        #: By sheet and key, the questions about new names. They do not come up once those are known.
        self._doubts: dict[str, dict[str, Doubt]] = {}

    def attempt(self) -> Document:
        self._interview.on_opening = self._on_opening
        self._interview.findings.clear()
        self._interview.decided.clear()
        try:
            return read_document(self._data, self._memory.filename, self._ours, interview=self._interview)
        finally:
            for sheet, doubts in self._doubts.items():
                if finding := self._interview.findings.get(sheet):
                    others = [doubt for doubt in finding.doubts if doubt.question.key not in doubts]
                    finding.doubts = [*others, *doubts.values()]

    def _on_opening(self, sheets: Sequence[Sheet]) -> Vocabulary | None:
        memory = self._memory
        if memory.sheets:
            return self._given
        history = names.RenameHistory(memory.kb) if memory.kb else None
        memory.open(sheets, history)
        if self._ours is not None and memory.kb and history:
            self._passed_on = _defaults_from_elsewhere(self._ours, memory.earlier_contents.values())
            self._given = _with_only(self._passed_on, self._ours)
            if history.renames:
                self._put_back_former_names(self._ours, history)
            self._given = without_gone_models(self._given, memory, retirements_in(memory.kb), self._renames)
        return self._given

    def _put_back_former_names(self, ours: Vocabulary, history: names.RenameHistory) -> None:
        by_thing = history.former_names()
        self._renamed_things = by_thing.keys()
        for former_names in by_thing.values():
            self._former_names.update(former_names)
        in_file = names.names_in(self._memory.sheets.values())
        for answers in self._interview.answers.values():
            given_names = [*answers.names.values(), *answers.axes, answers.model_variable]
            in_file.update(name.casefold() for name in given_names)
        undoing = names.renames_to_undo(history, ours, in_file)
        self._memory.renamed_here = names.inverse_of(undoing)
        self._rename_given(undoing)

    def _rename_given(self, renames: list[Rename]) -> None:
        if self._given is None or not renames:
            return
        interview = self._interview
        interview.settled = _renamed_settlements(interview.settled, self._given, renames)
        interview.by_sentence = _renamed_settlements(interview.by_sentence, self._given, renames)
        self._given = names.renamed_vocabulary(self._given, renames)
        self._renames += renames

    def takes_new_names(self) -> bool:
        """Gives the variables the new names that the last attempt found for known codes, if it found any."""
        if self._given is None or not self._memory.as_moderator or not self._memory.sheets:
            return False
        if not self._interview.is_lenient:
            return False  # Nobody could be asked, and programs rely on the names.
        wanted = []
        for finding in self._interview.findings.values():
            if finding.models and finding.new_names:
                self._ask_about_names_in_grid(finding)
            wanted += self._new_names_in(finding)
        renames = names.feasible(wanted, self._given)
        if renames:
            self._keep_doubts({f"code {rename.to}" for rename in renames})
        self._memory.renamed_in_file = [names.in_our_names(new, self._memory.renamed_here) for new in renames]
        self._rename_given(renames)
        return bool(renames)

    def _ask_about_names_in_grid(self, finding: Finding) -> None:
        """A grid often describes an option in other words than a list or a moderator has named it.

        So a new name counts only for an option that has its name from the grid. The reader cannot know that.
        """
        named_by_grids = self._memory.named_by_grids()
        renames = []
        for rename in finding.new_names:
            option = Choice(rename.variable, rename.value or YES)
            was_renamed_here = (rename.variable, rename.value) in self._renamed_things
            if option in named_by_grids and not was_renamed_here and rename.to not in self._former_names:
                renames.append(rename)
        finding.new_names = renames
        for rename in renames:
            known = shown(rename.value or rename.variable)
            text = f"{shown(rename.to)} has the code of {known}. Is that its new name?"
            question = Question(
                f"code {rename.to}", text, [(_SAME, f"No, go on calling it {known}")], _RENAME
            )
            finding.doubts.append(Doubt(question, _SAME))

    def _new_names_in(self, finding: Finding) -> list[Rename]:
        """Offers renaming as an answer to the questions about new names. Gives the renames to make."""
        answers = self._interview.answers.get(finding.name)
        choices = answers.choices if answers else {}
        doubts = {doubt.question.key: doubt for doubt in finding.doubts}
        wanted = []
        # A file that has not caught up with a rename must not undo it.
        for rename in [new for new in finding.new_names if new.to not in self._former_names]:
            key = f"code {rename.to}"
            if doubt := doubts.get(key):
                offer = (_RENAME, f"Yes, and rename it to {shown(rename.to)}")
                doubt.question = replace(doubt.question, choices=[offer, *doubt.question.choices])
                del doubts[key]
            if choices.get(key, _RENAME) == _RENAME:
                wanted.append(rename)
        return wanted

    def _keep_doubts(self, renaming_keys: set[str]) -> None:
        for sheet, finding in self._interview.findings.items():
            self._doubts[sheet] = {}
            for doubt in finding.doubts:
                if doubt.question.key in renaming_keys:
                    doubt.answer = _RENAME
                if _RENAME in dict(doubt.question.choices):
                    self._doubts[sheet][doubt.question.key] = doubt

    def finished(self, as_read: Document) -> Document:
        """The document in our names. This also notes what each of its sheets says."""
        memory = self._memory
        back = names.inverse_of(self._renames)
        decided = self._interview.decided
        texts = names.renamed_texts(decided.values(), as_read.vocabulary, back)
        self._interview.decided = dict(zip(decided, texts, strict=True))
        document = names.renamed_document(as_read, back)
        if self._ours is not None:
            sections = {name for contents in memory.earlier_contents.values() for name in contents.sections}
            document = names.with_our_sections(document, self._ours, sections)
        memory.is_incomplete = any(memory.is_newly_left_out(name) for name in document.left_out_sheets)
        memory.contents = contents_by_sheet(document, self._interview.findings, as_read, self._passed_on)
        return document


def _defaults_from_elsewhere(ours: Vocabulary, sheets: Iterable[Contents]) -> set[Statement]:
    """The plain defaults of pick-one variables that these sheets did not bring.

    A grid needs to know them, as it gives a condition only to a default that differs.
    """
    brought = {statement for contents in sheets for statement in contents.statements}
    defaults = set()
    for variable in ours:
        value = variable.default_with({})
        if value and not variable.yes:
            defaults.add(Statement(Choice(variable.name, value), None))
    return defaults - brought


def _with_only(defaults: set[Statement], vocabulary: Vocabulary) -> Vocabulary:
    """Read with these variables, a file has no other defaults or conditional amounts than it states."""
    if not any(variable.defaults or variable.conditional_amounts for variable in vocabulary):
        return vocabulary
    kept = {option.variable: (Default(option.value),) for option, *_ in defaults}
    bare = [
        replace(variable, defaults=kept.get(variable.name, ()), conditional_amounts=())
        for variable in vocabulary
    ]
    return Vocabulary(bare, vocabulary.structure, vocabulary.units)


def _renamed_settlements(
    settlements: Mapping[str, Settlement], vocabulary: Vocabulary, renames: list[Rename]
) -> dict[str, Settlement]:
    texts = names.renamed_texts([settled.text for settled in settlements.values()], vocabulary, renames)
    pairs = zip(settlements.items(), texts, strict=True)
    return {words: replace(settled, text=text) for (words, settled), text in pairs}
