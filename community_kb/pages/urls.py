from django.urls import include, path, re_path

from community_kb.moderation.desk import QUEUES
from community_kb.pages import guide, me, people
from community_kb.pages.configurator.views import configure
from community_kb.pages.desk import decisions, examples, health, overview, queues
from community_kb.pages.editor import check, helping, vocabulary, writing
from community_kb.pages.files import downloading, import_preview, uploading
from community_kb.pages.grid.views import correct_table, new_table
from community_kb.pages.kbs import archiving, audit, creating, home, pulse, settings, webhooks
from community_kb.pages.orders import gaps, review, uploads
from community_kb.pages.releases import comparing, counts, publishing, reading
from community_kb.pages.rules import browsing, detail
from community_kb.pages.variables import attributes, editing, listing, suggesting
from community_kb.pages.voting import objections, queue, votes

_of_a_kb = [
    path("", browsing.rules, name="rules"),
    path("pulse/", pulse.pulse, name="pulse"),
    path("vote/", queue.vote_queue, name="vote-queue"),
    path("propose/", writing.propose, name="propose"),
    path("help-wanted/", helping.help_wanted, name="help-wanted"),
    path("help-wanted/<int:request_id>/remove/", helping.close, name="close-request"),
    path("variables/attributes/", attributes.attribute_grid, name="attributes"),
    path("check/", check.check, name="check"),
    path("vocabulary/", vocabulary.vocabulary, name="vocabulary"),
    path("rules/<int:number>/", detail.rule, name="rule"),
    path("rules/<int:number>/vote/", votes.vote, name="vote"),
    path("rules/<int:number>/evidence/", queue.evidence, name="evidence"),
    path("rules/<int:number>/disagree/", objections.objection, name="objection"),
    path("rules/<int:number>/correct/", writing.correct, name="correct"),
    path("rules/<int:number>/table/", correct_table, name="grid"),
    path("propose/table/", new_table, name="new-table"),
    path("rules/<int:number>/edit/", writing.edit, name="edit"),
    path("rules/<int:number>/withdraw/", writing.withdraw, name="withdraw"),
    path("rules/<int:number>/comment/", detail.comment, name="comment"),
    path("gaps/", gaps.gaps, name="gaps"),
    path("gaps/dismiss/", gaps.dismiss_gap, name="dismiss-gap"),
    path("gaps/dismissed/<int:dismissal_id>/undo/", gaps.bring_gap_back, name="bring-gap-back"),
    path("try/", configure, name="try"),
    path("variables/", listing.variable_list, name="variables"),
    path("variables/new/", editing.new_variable, name="new-variable"),
    path("variables/edit/", editing.variable, name="variable"),
    path("variables/suggest/", suggesting.suggest, name="suggest"),
    path("suggestions/<int:suggestion_id>/", suggesting.suggestion, name="suggestion"),
    path("files/", uploading.files, name="files"),
    path("files/import/", uploading.upload, name="upload"),
    path("files/download/", downloading.download, name="download"),
    path("releases/", reading.release_list, name="releases"),
    path("releases/new/", publishing.publish, name="publish"),
    path("releases/compare/", comparing.compare, name="compare"),
    path("releases/<release:release>/", reading.release, name="release"),
    path("releases/<release:release>/try/", configure, name="try-release"),
    path("releases/<release:release>/download/", downloading.download, name="download-release"),
    path("releases/<release:release>/count/", counts.count, name="count-release"),
    path("count/", counts.count, name="count"),
    path("desk/webhooks/", webhooks.webhooks, name="webhooks"),
    path("desk/webhooks/<int:webhook_id>/", webhooks.act, name="webhook"),
    path("leave/", people.leave, name="leave"),
    path("desk/", overview.overview, name="desk"),
    path("desk/merge/", overview.merge_now, name="merge-now"),
    path("desk/decide/", decisions.decide, name="decide"),
    path("desk/health/", health.health_page, name="health"),
    path("desk/examples/", examples.examples, name="examples"),
    path("desk/examples/new/", examples.new_example, name="new-example"),
    path("desk/examples/<int:example_id>/remove/", examples.drop_example, name="remove-example"),
    path("desk/orders/", review.orders, name="orders"),
    path("desk/orders/<int:order_id>/aside/", review.put_aside, name="set-aside"),
    path("desk/orders/uploads/", uploads.uploads, name="order-uploads"),
    path("desk/orders/uploads/<int:upload_id>/remove/", uploads.drop_upload, name="remove-upload"),
    path("desk/audit/", audit.audit, name="audit"),
    path("desk/people/", people.people_list, name="people"),
    path("desk/people/<username:username>/", people.member, name="member"),
    path("desk/invitations/<int:invitation_id>/revoke/", people.revoke_invitation, name="revoke-invitation"),
    path("archive/", archiving.archive, name="archive"),
    path("desk/settings/", settings.settings, name="settings"),
    re_path(rf"^desk/(?P<queue>{'|'.join(QUEUES)})/$", queues.queue, name="queue"),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("help/", guide.help_page, name="help"),
    path("template.xlsx", downloading.workbook_template, name="template"),
    path("new/", creating.new_kb, name="new"),
    path("imports/<uuid:job_id>/", import_preview.import_page, name="import"),
    path("join/<str:secret>/", people.join, name="join"),
    path("me/", me.account, name="account"),
    path("me/rules/", me.my_rules, name="my-rules"),
    path("me/notifications/", me.notifications, name="notifications"),
    path("me/tokens/", me.tokens, name="tokens"),
    path("me/tokens/<int:token_id>/revoke/", me.revoke_token, name="revoke-token"),
    path("me/data/", me.my_data, name="my-data"),
    path("me/delete/", me.delete, name="delete-account"),
    path("kb/<slug:slug>/", include(_of_a_kb)),
]
