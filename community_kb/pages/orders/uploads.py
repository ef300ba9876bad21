"""The files of orders: listing, adding and removing them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.orders.uploads import remove_upload
from community_kb.pages.access import FORM, POST, kb_page, person
from community_kb.pages.files.uploading import OrdersForm, start_from_form
from community_kb.pages.forms import posted
from community_kb.pages.responses import paged, show


@kb_page(Need.MODERATE, FORM)
def upload_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    form = OrdersForm(posted(request), request.FILES or None)
    if job := start_from_form(request, form, rights.kb):
        return redirect("import", job.id)
    newest_first = rights.kb.order_uploads.select_related("uploaded_by").reverse()
    return show(request, rights, "orders/uploads.html", form=form, page=paged(request, newest_first))


@kb_page(Need.MODERATE, POST)
def drop_upload(request: HttpRequest, rights: Rights, upload_id: int) -> HttpResponse:
    remove_upload(moderator=person(request), kb=rights.kb, upload_id=upload_id)
    messages.success(request, "The upload and its orders are removed.")
    return redirect("order-uploads", rights.kb.slug)
