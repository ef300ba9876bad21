"""Examples that must stay possible."""

from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import CharField, IntegerField, SerializerMethodField
from rest_framework.response import Response

from community_kb.api.fields import Serializer, assignment
from community_kb.api.views import KbView, Who, no_content, operation
from community_kb.knowledge import models
from community_kb.moderation.examples import add_example, remove_example


class NewExample(Serializer):
    name = CharField(max_length=120)
    choices = assignment()


class Example(Serializer):
    id = IntegerField()
    name = CharField()
    choices = SerializerMethodField()

    @extend_schema_field(assignment())
    def get_choices(self, example: models.Example) -> dict[str, str]:
        return dict(example.choices)


class ExamplesView(KbView):
    tag = "examples"

    @operation(Who.MODERATOR, "list_examples", {200: Example(many=True)})
    def get(self) -> Response:
        return self.list_response(self.kb.examples.all(), Example)

    @operation(Who.MODERATOR, "add_example", {201: Example}, body=NewExample)
    def post(self, name: str, choices: dict[str, str]) -> Response:
        """Refused if the feature tree or the locked rules make it impossible."""
        example = add_example(moderator=self.user, kb=self.kb, name=name, choices=choices.items())
        return Response(Example(example).data, 201)


class ExampleView(KbView):
    tag = "examples"

    @operation(Who.MODERATOR, "remove_example", {204: None})
    def delete(self, id: int) -> Response:
        remove_example(moderator=self.user, kb=self.kb, example_id=id)
        return no_content()
