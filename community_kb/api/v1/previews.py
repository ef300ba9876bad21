"""What a change would do to the core, as every route that previews one answers."""

from rest_framework.fields import BooleanField, CharField, ChoiceField, IntegerField, ListField

from community_kb.api.fields import Choice, Serializer, integer_list, text_list
from community_kb.proposals.models import Status


class Move(Serializer):
    rule = IntegerField()
    before = ChoiceField(Status.choices)
    after = ChoiceField(Status.choices)


class Enforced(Serializer):
    rule = IntegerField()
    enforced_by = integer_list(allow_null=True, help_text="Null if time ran out.")


class Preview(Serializer):
    entering = Move(many=True, help_text="Rules that would come into force, as core or locked rules.")
    leaving = Move(many=True)
    other = Move(many=True)
    proven = BooleanField()
    is_known = BooleanField(help_text="If false, time ran out and the empty lists say nothing.")
    notes = ListField(child=CharField(), help_text="Consequences that are no change of status.")
    enforced = Enforced(many=True, help_text="Rules that would hold although they are not in force.")
    orders_lost = IntegerField(help_text="How many orders that are possible now would be forbidden.")
    orders_named = text_list(help_text="The first few of them.")
    values_lost = Choice(many=True, help_text="Values that are possible now, and would not be.")
    new_status = ChoiceField(Status.choices, allow_null=True, help_text="Of the rule that it adds, if any.")
    approved = integer_list(help_text="Core rules that would be approved, so that they stay in force.")
    blocking = integer_list(
        help_text="Rules in force that would make a new value impossible, until they are extended."
    )
