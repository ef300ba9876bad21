"""A page to read and try the API, which needs nothing from outside the site."""

from drf_spectacular.views import SpectacularSwaggerSplitView


class DocsPage(SpectacularSwaggerSplitView):
    # The stock page has an inline style, which the content security policy forbids.
    template_name = "api_docs.html"
    url_name = "api:schema"
