"""The address of every page, by subject."""

from django.urls import include, path, re_path

from community_kb.moderation.desk import QUEUES
from community_kb.pages import guide, me, people
from community_kb.pages.configurator import views as configurator
from community_kb.pages.desk import decisions, examples, health, misreadings, overview, queues
from community_kb.pages.editor import check, helping, vocabulary, writing
from community_kb.pages.files import downloading, import_preview, uploading
from community_kb.pages.grid import views as grid
from community_kb.pages.kbs import archiving, audit, creating, home, pulse, settings, webhooks
from community_kb.pages.orders import gaps, review, uploads
from community_kb.pages.releases import comparing, counts, publishing, reading
from community_kb.pages.rules import browsing, detail
from community_kb.pages.variables import (
    amounts,
    applying,
    arranging,
    attributes,
    defaults,
    editing,
    groups,
    listing,
    suggesting,
)
from community_kb.pages.voting import objections, queue, votes

_ANY_QUEUE = "|".join(QUEUES)

# No two patterns match the same address. Django tries them in turn, so the busiest subjects come first.
_within_a_kb = [
    # rules
    path("", browsing.rule_list, name="rules"),
    path("rules/<int:number>/", detail.rule_page, name="rule"),
    path("rules/<int:number>/comment/", detail.comment, name="comment"),
    # kbs
    path("pulse/", pulse.pulse, name="pulse"),
    path("archive/", archiving.archive, name="archive"),
    path("desk/settings/", settings.settings, name="settings"),
    path("desk/audit/", audit.audit, name="audit"),
    path("desk/webhooks/", webhooks.webhooks, name="webhooks"),
    path("desk/webhooks/<int:webhook_id>/", webhooks.act_on_webhook, name="webhook"),
    # voting
    path("vote/", queue.vote_queue, name="vote-queue"),
    path("rules/<int:number>/vote/", votes.vote, name="vote"),
    path("rules/<int:number>/evidence/", queue.evidence, name="evidence"),
    path("rules/<int:number>/disagree/", objections.objection, name="objection"),
    # editor
    path("propose/", writing.propose, name="propose"),
    path("rules/<int:number>/edit/", writing.edit, name="edit"),
    path("rules/<int:number>/correct/", writing.correct, name="correct"),
    path("rules/<int:number>/withdraw/", writing.withdraw, name="withdraw"),
    path("check/", check.check, name="check"),
    path("vocabulary/", vocabulary.vocabulary_json, name="vocabulary"),
    path("help-wanted/", helping.help_wanted, name="help-wanted"),
    path("help-wanted/<int:request_id>/remove/", helping.remove_request, name="close-request"),
    # grid
    path("propose/table/", grid.new_table, name="new-table"),
    path("rules/<int:number>/table/", grid.correct_table, name="grid"),
    # configurator
    path("try/", configurator.configure, name="try"),
    path("releases/<release:release>/try/", configurator.configure, name="try-release"),
    # variables
    path("variables/", listing.variable_list, name="variables"),
    path("variables/new/", applying.new_variable, name="new-variable"),
    path("variables/edit/", editing.variable_page, name="variable"),
    path("variables/defaults/", defaults.defaults_page, name="defaults"),
    path("variables/amounts/", amounts.amounts_page, name="amounts"),
    path("variables/applies/", applying.condition_page, name="applies"),
    path("variables/group/", groups.new_group, name="new-group"),
    path("variables/arrange/", arranging.arrange, name="arrange"),
    path("variables/section/", arranging.section_page, name="section"),
    path("variables/attributes/", attributes.attribute_grid, name="attributes"),
    path("variables/suggest/", suggesting.suggest, name="suggest"),
    path("suggestions/<int:suggestion_id>/", suggesting.answer_suggestion, name="suggestion"),
    # files
    path("files/", uploading.files, name="files"),
    path("files/import/", uploading.upload, name="upload"),
    path("files/download/", downloading.download, name="download"),
    path("releases/<release:release>/download/", downloading.download, name="download-release"),
    # releases
    path("releases/", reading.release_list, name="releases"),
    path("releases/new/", publishing.publish, name="publish"),
    path("releases/compare/", comparing.compare, name="compare"),
    path("releases/<release:release>/", reading.release_page, name="release"),
    path("releases/<release:release>/count/", counts.count, name="count-release"),
    path("count/", counts.count, name="count"),
    # desk
    path("desk/", overview.overview, name="desk"),
    path("desk/merge/", overview.merge_now, name="merge-now"),
    re_path(rf"^desk/(?P<queue>{_ANY_QUEUE})/$", queues.queue_page, name="queue"),
    path("desk/decide/", decisions.decide, name="decide"),
    path("rules/<int:number>/readings/<int:position>/", misreadings.correct, name="correct-misread"),
    path("rules/<int:number>/uphold/", misreadings.uphold, name="uphold"),
    path("desk/health/", health.health_page, name="health"),
    path("desk/examples/", examples.example_list, name="examples"),
    path("desk/examples/new/", examples.new_example, name="new-example"),
    path("desk/examples/<int:example_id>/remove/", examples.drop_example, name="remove-example"),
    # orders
    path("desk/orders/", review.order_list, name="orders"),
    path("desk/orders/<int:order_id>/aside/", review.put_aside, name="set-aside"),
    path("desk/orders/uploads/", uploads.upload_list, name="order-uploads"),
    path("desk/orders/uploads/<int:upload_id>/remove/", uploads.drop_upload, name="remove-upload"),
    path("gaps/", gaps.gap_list, name="gaps"),
    path("gaps/dismiss/", gaps.dismiss_gap, name="dismiss-gap"),
    path("gaps/dismissed/<int:dismissal_id>/undo/", gaps.bring_gap_back, name="bring-gap-back"),
    # people
    path("desk/people/", people.people_list, name="people"),
    path("desk/people/<username:username>/", people.member, name="member"),
    path("desk/invitations/<int:invitation_id>/revoke/", people.revoke_invitation, name="revoke-invitation"),
    path("leave/", people.leave, name="leave"),
]

urlpatterns = [
    # kbs
    path("", home.home, name="home"),
    path("new/", creating.new_kb, name="new"),
    path("kb/<slug:slug>/", include(_within_a_kb)),
    # guide
    path("help/", guide.help_page, name="help"),
    # files
    path("template.xlsx", downloading.workbook_template, name="template"),
    path("imports/<uuid:job_id>/", import_preview.import_page, name="import"),
    # people
    path("join/<str:secret>/", people.join, name="join"),
    # me
    path("me/", me.account, name="account"),
    path("me/rules/", me.my_rules, name="my-rules"),
    path("me/notifications/", me.notifications, name="notifications"),
    path("me/tokens/", me.tokens, name="tokens"),
    path("me/tokens/<int:token_id>/revoke/", me.revoke_token, name="revoke-token"),
    path("me/data/", me.my_data, name="my-data"),
    path("me/delete/", me.delete, name="delete-account"),
]
