from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView

from community_kb.api.docs import DocsPage
from community_kb.api.v1 import check, desk, kbs, merges, releases, rules, votes

app_name = "api"

_of_a_rule = [
    path("", rules.OneRule.as_view(), name="rule"),
    path("withdrawal/", rules.Withdrawal.as_view(), name="withdrawal"),
    path("history/", rules.History.as_view(), name="history"),
    path("comments/", rules.Comments.as_view(), name="comments"),
    path("vote/", votes.MyVote.as_view(), name="vote"),
    path("opinion/", votes.MyOpinion.as_view(), name="opinion"),
    path("decision/", desk.OneDecision.as_view(), name="decision"),
]
_of_a_kb = [
    path("", kbs.OneKb.as_view(), name="kb"),
    path("rules/", rules.Rules.as_view(), name="rules"),
    path("rules/<int:id>/", include(_of_a_rule)),
    path("ideas/", votes.Ideas.as_view(), name="ideas"),
    path("needs-my-vote/", votes.NeedsMyVote.as_view(), name="needs-my-vote"),
    path("check/", check.Checking.as_view(), name="check"),
    path("desk/", desk.Overview.as_view(), name="desk"),
    path("desk/rules/", desk.DeskRules.as_view(), name="desk-rules"),
    path("desk/groups/", desk.PrunedGroups.as_view(), name="desk-groups"),
    path("decisions/", desk.Decisions.as_view(), name="decisions"),
    path("decisions/preview/", desk.DecisionPreview.as_view(), name="decision-preview"),
    path("merges/", merges.Merges.as_view(), name="merges"),
    path("merges/latest/", merges.LatestMerge.as_view(), name="latest-merge"),
    path("merges/<int:id>/", merges.OneMerge.as_view(), name="merge"),
    path("merges/<int:id>/unbacked/", merges.Unbacked.as_view(), name="unbacked"),
    path("releases/", releases.Releases.as_view(), name="releases"),
    path("releases/<int:id>/", releases.OneRelease.as_view(), name="release"),
    path("releases/<int:id>/rules/", releases.ReleasedRules.as_view(), name="released-rules"),
    path("comparison/", releases.Comparing.as_view(), name="comparison"),
]
_version_1 = [
    path("kbs/", kbs.Kbs.as_view(), name="kbs"),
    path("kbs/<slug:slug>/", include(_of_a_kb)),
]
urlpatterns = [
    path("v1/", include(_version_1)),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", DocsPage.as_view(), name="docs"),
]
