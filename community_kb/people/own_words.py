"""Finds a person's own words again, after others have edited them or renamed what they name."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from django.db.models import OuterRef, QuerySet, Subquery

from community_kb.accounts.models import User
from community_kb.knowledge.models import Act, AuditEntry
from community_kb.proposals.models import Edit, EditKind, HelpRequest, Rule
from community_kb.proposals.writing import OLD_NOTE

Row: TypeAlias = dict[str, Any]


def restore_own_words(lists: Mapping[str, list[Row]], user: User) -> None:
    """Puts what the person wrote back into the rows of their export, in place."""
    rules = {rule.pop("id"): rule for rule in lists["rules"]}
    _add_first_words(rules, user)
    _undo_others_edits(rules, user)
    _undo_others_notes(rules, user)
    _leave_out_askers_words(rules, user)
    for suggestion in lists["suggestions"]:
        suggestion["variable"] = suggestion.pop("first_name") or suggestion["variable"]
    for objection in lists["objections"]:
        objection["counter_example"] = objection.pop("first_counter_example") or objection["counter_example"]


def notes_written_by(user: User) -> list[Row]:
    """Each note that the person put in the place of another, on anyone's rule."""
    later = _note_edits().filter(kb=OuterRef("kb"), rule=OuterRef("rule"), id__gt=OuterRef("id"))
    rule = Rule.objects.filter(kb=OuterRef("kb"), number=OuterRef("rule"))
    own_edits = _note_edits().filter(actor=user).select_related("kb").order_by("id")
    # An entry keeps the note from before it, so the note after it is in the next entry, or still on the rule.
    own_edits = own_edits.annotate(
        next_detail=Subquery(later.order_by("id").values("detail")[:1]),
        present_note=Subquery(rule.values("note")[:1]),
    )
    notes = []
    rows = own_edits.values_list("kb__slug", "rule", "at", "next_detail", "present_note")
    for slug, number, at, next_detail, present_note in rows:
        note = next_detail.removeprefix(OLD_NOTE) if next_detail else present_note
        notes.append({"note": note, "at": at, "knowledge_base": slug, "rule_number": number})
    return notes


def _note_edits() -> QuerySet[AuditEntry]:
    return AuditEntry.objects.filter(action=Act.EDIT, detail__startswith=OLD_NOTE)


def _add_first_words(rules: Mapping[int, Row], user: User) -> None:
    """Adds the text and the sentence with which each rule was proposed."""
    for rule in rules.values():
        rule["first_text"] = rule["text"]
        rule["first_sentence"] = rule["sentence"]
    for edit in _edits_newest_first(user):
        rules[edit.rule_id]["first_text"] = edit.old_text
        if edit.kind != EditKind.RENAMED:
            rules[edit.rule_id]["first_sentence"] = edit.old_sentence


def _edits_newest_first(author: User) -> QuerySet[Edit]:
    return Edit.objects.filter(rule__author=author).order_by("-revision", "-id")


def _undo_others_edits(rules: Mapping[int, Row], user: User) -> None:
    """Goes back through each rule's edits and renames, as far as the author's last edit."""
    finished = set()
    for edit in _edits_newest_first(user):
        is_rename = edit.kind == EditKind.RENAMED
        if edit.editor_id == user.id and not is_rename:
            finished.add(edit.rule_id)
        if edit.rule_id in finished:
            continue
        rules[edit.rule_id]["text"] = edit.old_text
        if not is_rename:
            rules[edit.rule_id]["sentence"] = edit.old_sentence


def _undo_others_notes(rules: Mapping[int, Row], user: User) -> None:
    """Goes back through the changes to each rule's note, as far as the author's last one."""
    unfinished = {(rule["knowledge_base"], rule["number"]): rule for rule in rules.values()}
    newest_first = _note_edits().filter(kb__in=user.rules.values("kb")).order_by("-id")
    for slug, number, actor, detail in newest_first.values_list("kb__slug", "rule", "actor", "detail"):
        if actor == user.id:
            unfinished.pop((slug, number), None)
        elif (slug, number) in unfinished:
            unfinished[slug, number]["note"] = detail.removeprefix(OLD_NOTE)


def _leave_out_askers_words(rules: Mapping[int, Row], user: User) -> None:
    """Blanks the words that are not the author's own, in rules that answer a request for help.

    Such a rule starts with the asker's sentence, and may have their note.
    """
    by_number = {(rule["knowledge_base"], rule["number"]): rule for rule in rules.values()}
    answered = HelpRequest.objects.filter(kb__in=user.rules.values("kb")).exclude(answer=None)
    for request in answered.exclude(author=user).select_related("kb"):
        rule = by_number.get((request.kb.slug, request.answer))
        if rule is None:
            continue
        askers_words = {"first_sentence": request.text, "sentence": request.text, "note": request.note}
        for name, words in askers_words.items():
            if rule[name] == words:
                rule[name] = ""
