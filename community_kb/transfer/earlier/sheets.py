"""Finds a file's sheets among those that were imported before, and stores them for the next file."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, fields
from pathlib import PurePath
from typing import Any, NamedTuple

from django.db.models import Max

from analysis import Problem
from analysis.formats.sheets.grid import Sheet
from analysis.formats.sheets.interview import Answers, Finding, Interview, Kind
from analysis.formats.sheets.remembering.carried_answers import carried_over, in_words, lasting
from analysis.formats.sheets.remembering.outlines import Outline, timeless
from analysis.formats.sheets.remembering.recognition import recognized
from analysis.language.renaming import Rename
from analysis.names import listed, shown
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.runtime.refusals import StaleError
from community_kb.transfer.earlier.contents import Contents, Omissions
from community_kb.transfer.earlier.names import RenameHistory
from community_kb.transfer.earlier.omissions import beyond_lists, omissions_in
from community_kb.transfer.models import ImportedSheet

#: Only so many of the latest sheets are looked for in a file.
_MOST_SHEETS = 200


class Remembered(NamedTuple):
    """The answers that were given for an earlier file, as they apply to this one's sheet."""

    filename: str
    answers: Answers


@dataclass
class SheetMemory:
    """One reading of a file. It stays empty for a download, and for a file that is no spreadsheet."""

    filename: str = ""
    interview: Interview = field(default_factory=Interview)
    #: `None` for a new knowledge base.
    kb: KnowledgeBase | None = None
    as_moderator: bool = True
    #: The next five are by the name of the file's sheet.
    sheets: dict[str, Sheet] = field(default_factory=dict)
    earlier: dict[str, ImportedSheet] = field(default_factory=dict)
    remembered: dict[str, Remembered] = field(default_factory=dict)
    earlier_contents: dict[str, Contents] = field(default_factory=dict)
    contents: dict[str, Contents] = field(default_factory=dict)
    #: The earlier sheets that the file does not have, with what they said.
    absent: dict[ImportedSheet, Contents] = field(default_factory=dict)
    #: The renames that lead from the file's names to ours, and those of ours that the import will make.
    renamed_here: list[Rename] = field(default_factory=list)
    renamed_in_file: list[Rename] = field(default_factory=list)
    #: Whether a sheet is left out this time. What the others lack may then be on that one.
    is_incomplete: bool = False
    #: The `lasting` answers with which the sheets are read.
    _answers: dict[str, Answers] = field(default_factory=dict)
    #: The edition of the last file that a moderator had imported when this one was read.
    _last_edition: int = 0

    def open(self, sheets: Sequence[Sheet], history: RenameHistory | None) -> None:
        """Finds the sheets among the earlier ones, and gives the interview the answers about those."""
        self.sheets = {sheet.name: sheet for sheet in sheets}
        if self.kb and history:
            self._recall(self.kb, history)
        # The reader may add answers of its own, as when it leaves out a faulty sheet.
        self._answers = {name: lasting(answers) for name, answers in self.interview.answers.items()}

    def _recall(self, kb: KnowledgeBase, history: RenameHistory) -> None:
        stored = kb.imported_sheets.filter(is_settled=True) if self.as_moderator else kb.imported_sheets.all()
        rows = list(stored.order_by("-is_settled", "-edition", "id")[:_MOST_SHEETS])
        self._last_edition = max((row.edition for row in rows if row.is_settled), default=0)
        rows.sort(key=lambda row: (not row.is_settled, not self._has_filename_of(row)))
        self.absent = {row: Contents.from_json(row.contents, history.since(row.version)) for row in rows}
        outlines = [Outline(**row.outline) for row in rows]
        matches = recognized(list(self.sheets.values()), self.filename, outlines)
        known_editions = {rows[match.position].edition for match in matches if match.is_alike}
        for match in matches:
            name = match.sheet.name
            row = rows[match.position]
            # Two suppliers may each call their list “Prices”, so more than its name must speak for a sheet.
            # In a later version of a file the rules may all be new, but hardly the options.
            may_be_rewritten = self._has_filename_of(row) and not self.absent[row].options
            if row.edition not in known_editions and not may_be_rewritten:
                continue
            self.earlier[name] = row
            self.earlier_contents[name] = self.absent.pop(row)
            if match.header_index is None:
                continue
            outline = outlines[match.position]
            answers = carried_over(_answers_in(row.answers), outline, match.sheet, match.header_index)
            if answers != Answers():
                self.interview.answers.setdefault(name, answers)
                self.remembered[name] = Remembered(row.filename, answers)

    def _has_filename_of(self, row: ImportedSheet) -> bool:
        return timeless(PurePath(row.filename).stem) == timeless(PurePath(self.filename).stem)

    def notices(self) -> list[Problem]:
        """Names the sheets that are read with earlier answers, where no page shows those."""
        if self.interview.is_lenient:
            return []
        notices = []
        for name, (filename, answers) in self.remembered.items():
            subject = f"Sheet {shown(name)}" if name else "The file"
            fact = f"{subject} is read with what was said for {filename}: {listed(in_words(answers))}."
            notices.append(Problem(f"{fact} To change that, import it in the browser.", sheet=name))
        return notices

    def was_read(self, name: str) -> bool:
        return self.interview.findings[name].kind is not Kind.LEFT_OUT

    def omissions(self, ours: Vocabulary) -> Omissions:
        findings = self.interview.findings
        omissions = omissions_in(self.contents, findings, self.earlier_contents, self.absent.values(), ours)
        if not self.interview.is_lenient:
            omissions.spared = beyond_lists(omissions.options, self.contents, findings, ours)
        return omissions

    def sheets_with_most_options(self) -> Iterator[str]:
        """The sheets that still have most of their earlier options, however few rules they now give."""
        for name, earlier in self.earlier_contents.items():
            if earlier.options and not self.contents.get(name, Contents()).is_excerpt_of(earlier):
                yield name

    def named_by_grids(self) -> set[Choice]:
        """The options that came from the file's grids, and that no list and no other file's sheet has."""
        of_grids: set[Choice] = set()
        of_others = {option for contents in self.absent.values() for option in contents.options}
        for contents in self.earlier_contents.values():
            if contents.models:
                of_grids.update(contents.options)
            else:
                of_others.update(contents.options)
        return of_grids - of_others

    def models_left_out(self, name: str) -> set[Choice]:
        """The models that a grid used to have a column for, and now says nothing about."""
        earlier = self.earlier_contents.get(name, Contents())
        return set(earlier.models) - set(self.contents.get(name, Contents()).models)

    def lost_sheets(self) -> list[ImportedSheet]:
        """The sheets that the file lacks of an earlier one, if it has most of that file's sheets."""
        present = Counter(row.edition for row in self.earlier.values())
        lacking = Counter(row.edition for row in self.absent)
        return [row for row in self.absent if lacking[row.edition] < present[row.edition]]

    def is_newly_left_out(self, name: str) -> bool:
        remembered = self.remembered.get(name)
        return remembered is None or remembered.answers.kind != Kind.LEFT_OUT

    def uses_any_answer(self, name: str) -> bool:
        """Whether the sheet is read with any answers. The person may have taken them all back."""
        return self._answers.get(name, Answers()) != Answers()

    def has_new_answers(self) -> bool:
        """Whether the person has said something that the knowledge base would not have remembered."""
        for name, answers in self._answers.items():
            remembered = self.remembered.get(name)
            before = remembered.answers if remembered else Answers()
            if answers != before and self._may_store(name):
                return True
        return False

    def _may_store(self, name: str) -> bool:
        row = self.earlier.get(name)
        return name in self.sheets and (self.as_moderator or row is None or not row.is_settled)

    def store(self, kb: KnowledgeBase) -> dict[str, ImportedSheet]:
        """Stores the file's sheets, once the import's vocabulary is installed. Gives them by their names."""
        if not self.sheets:
            return {}
        if self.as_moderator and kb.imported_sheets.filter(is_settled=True, edition__gt=self._last_edition):
            raise StaleError("Another spreadsheet was imported just now. Please try again.")
        edition = kb.imported_sheets.aggregate(last=Max("edition", default=0))["last"] + 1
        stored = {}
        for name, finding in self.interview.findings.items():
            answers = self._answers.get(name, Answers())
            has_contents = self.as_moderator and self.was_read(name)
            # A sheet that was left out for a fault stays as it was last read.
            is_told_apart = name in self.remembered or answers != Answers()
            if self._may_store(name) and (has_contents or is_told_apart):
                row = self.earlier.get(name) or ImportedSheet(kb=kb, is_settled=self.as_moderator)
                self._fill_in(row, finding, answers)
                row.edition = edition
                row.version = kb.vocabulary_id
                row.save()
                stored[name] = row
        return stored

    def _fill_in(self, row: ImportedSheet, finding: Finding, answers: Answers) -> None:
        earlier = self.earlier_contents.get(finding.name, Contents())
        contents = self.contents.get(finding.name, Contents()) if self.as_moderator else Contents()
        if self.is_incomplete or contents.is_excerpt_of(earlier):
            contents = contents.added_to(earlier)
        row.filename = self.filename
        row.outline = asdict(Outline.of(self.sheets[finding.name], finding, self.filename))
        row.answers = asdict(answers)
        row.contents = contents.as_json()


def _answers_in(stored: dict[str, Any]) -> Answers:
    known = {known_field.name for known_field in fields(Answers)}
    return Answers(**{name: answer for name, answer in stored.items() if name in known})
