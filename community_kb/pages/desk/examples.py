"""The examples: choices that a moderator has saved as having to stay possible."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.moderation.examples import add_example, remove_example
from community_kb.pages.access import FORM, POST, kb_page, person
from community_kb.pages.configurator.address import Address, query_for
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import paged, show


class ExampleForm(Form):
    name = forms.CharField(max_length=120, help_text="Such as the customer or the offer that it stands for.")


@kb_page(Need.MODERATE)
def example_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    page = paged(request, kb.examples.all())
    with_queries = [(example, query_for(example.choices, kb.vocabulary_id)) for example in page]
    return show(request, rights, "desk/examples.html", page=page, examples=with_queries)


@kb_page(Need.MODERATE, FORM)
def new_example(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Saves the choices in the query, which is the configurator's, under a name."""
    kb = rights.kb
    address = Address.of(request.GET, kb, kb.vocabulary_id)
    form = ExampleForm(posted(request))
    if form.is_valid():
        with form.refusals():
            # The unknown choices go along, so that the example is refused and not saved without them.
            choices = [*address.chosen, *address.unknown]
            example = add_example(moderator=person(request), kb=kb, choices=choices, **form.cleaned_data)
            messages.success(request, f"“{example.name}” is saved. A rule that forbids it will be set aside.")
            return redirect("examples", kb.slug)
    return show(request, rights, "desk/new_example.html", form=form, address=address)


@kb_page(Need.MODERATE, POST)
def drop_example(request: HttpRequest, rights: Rights, example_id: int) -> HttpResponse:
    remove_example(moderator=person(request), kb=rights.kb, example_id=example_id)
    messages.success(request, "The example is removed. The audit log keeps its choices.")
    return redirect("examples", rights.kb.slug)
