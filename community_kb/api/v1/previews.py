"""What a change would do to the core, as every route that previews one answers."""

from rest_framework import serializers as s

from community_kb.api.fields import Choice, Shape, numbers, sentences
from community_kb.proposals.models import Status


class Move(Shape):
    rule = s.IntegerField()
    before = s.ChoiceField(Status.choices)
    after = s.ChoiceField(Status.choices)


class Enforced(Shape):
    rule = s.IntegerField()
    enforced_by = numbers(allow_null=True, help_text="Null if time ran out.")


class Preview(Shape):
    entering = Move(many=True, help_text="Rules that would come into force, as core or locked rules.")
    leaving = Move(many=True)
    other = Move(many=True)
    proven = s.BooleanField()
    is_known = s.BooleanField(help_text="If false, time ran out and the empty lists say nothing.")
    notes = s.ListField(child=s.CharField(), help_text="Consequences that are no change of status.")
    enforced = Enforced(many=True, help_text="Rules that would hold although they are not in force.")
    orders_lost = s.IntegerField(help_text="How many orders that are possible now would be forbidden.")
    orders_named = sentences(help_text="The first few of them.")
    values_lost = Choice(many=True, help_text="Values that are possible now, and would not be.")
    new_status = s.ChoiceField(Status.choices, allow_null=True, help_text="Of the rule that it adds, if any.")
    approved = numbers(help_text="Core rules that would be approved, so that they stay in force.")
    blocking = numbers(
        help_text="Rules in force that would make a new value impossible, until they are extended."
    )
