"""Telling other systems of a release.

- `services`: an owner adds, removes, resumes and tests a webhook. `addresses` says which hosts are allowed.
- `tasks`: `announce` queues a `Delivery` for each webhook, and a worker sends it, again and again if need be.
- `sending`: one signed attempt. `retry_after` reads a receiver's wish for a pause.

There are two types of event: a release, which `releases.publishing` announces, and a test. A third would have
to be told from a release in `services.resume_webhook` and in `templates/kbs/webhooks.html`.
"""
