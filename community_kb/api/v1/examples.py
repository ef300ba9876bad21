"""Examples that must stay possible."""

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s
from rest_framework.response import Response

from community_kb.api.fields import Shape, assignment
from community_kb.api.views import KbView, Who, done, operation
from community_kb.knowledge import models
from community_kb.moderation.examples import add_example, remove_example


class NewExample(Shape):
    name = s.CharField(max_length=120)
    choices = assignment()


class Example(Shape):
    id = s.IntegerField()
    name = s.CharField()
    choices = s.SerializerMethodField()

    @extend_schema_field(assignment())
    def get_choices(self, example: models.Example) -> dict[str, str]:
        return dict(example.choices)


class Examples(KbView):
    tag = "examples"

    @operation(Who.MODERATOR, "list_examples", {200: Example(many=True)})
    def get(self) -> Response:
        return self.listed(self.kb.examples.all(), Example)

    @operation(Who.MODERATOR, "add_example", {201: Example}, body=NewExample)
    def post(self, name: str, choices: dict[str, str]) -> Response:
        """Refused if the feature tree or the locked rules make it impossible."""
        example = add_example(moderator=self.user, kb=self.kb, name=name, choices=choices.items())
        return Response(Example(example).data, 201)


class OneExample(KbView):
    tag = "examples"

    @operation(Who.MODERATOR, "remove_example", {204: None})
    def delete(self, id: int) -> Response:
        remove_example(moderator=self.user, kb=self.kb, example_id=id)
        return done()
