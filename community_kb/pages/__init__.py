"""The site's pages, which are rendered on the server and work without JavaScript.

Each subject has a package or module here, and a folder of the same name in `templates/`. What several
subjects show is in `parts`. The modules that are no subject serve all pages: `urls`, `access`, `forms`,
`responses`, `errors`, `storable_text` and `template_loader`. A page is made in four steps:

1. `urls.py` leads its address to a view.
2. `access.kb_page` opens the knowledge base, checks what the visitor may do, and gives the view their
   `Rights`.
3. The view reads the request, usually through a form, and calls a service or a query. Inside
   `with form.refusals():` a service's refusal becomes an error of the form. Anywhere else,
   `errors.RefusalMiddleware` turns it into an error page.
4. After a change, the view redirects with a message. Otherwise `responses.show` renders its template.

A moderator's larger changes are previewed before they are saved: see `parts.previews`. When htmx asks for a
part of a page, the same view usually answers with a smaller template: see `responses.is_partial`.

A new route also needs a line in `tests/permissions/table.py`.
"""
