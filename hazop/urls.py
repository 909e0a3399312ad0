from django.urls import include, path

from hazop.views import (
    edits,
    form,
    fuzzy,
    history,
    home,
    live,
    meetings,
    members,
    pages,
    registers,
    scripts,
    setup,
    worksheet,
)

study = [
    path("", worksheet.worksheet, name="worksheet"),
    path("data/", pages.data, name="data"),
    path("edits/", edits.edits, name="edits"),
    path("presence/", live.presence, name="presence"),
    path("search/", worksheet.search, name="search"),
    path("suggestions/<slug:field>/", worksheet.suggestions, name="suggestions"),
    path("go/<slug:kind>/<int:record_id>/", worksheet.go, name="go"),
    path("rows/<slug:key>/fuzzy/", fuzzy.fuzzy, name="fuzzy"),
    path("rows/<slug:key>/history/", history.history, name="history"),
    path("safeguards/", registers.safeguards, name="safeguards"),
    path("meetings/", meetings.meetings, name="meetings"),
    path("meetings/<slug:key>/", meetings.summary, name="summary"),
    path("participants/", meetings.participants, name="participants"),
    path("questions/", meetings.questions, name="questions"),
    path("activity/", history.activity, name="activity"),
    path("details/", setup.details, name="details"),
    path("delete/", setup.delete, name="delete"),
    path("matrix/", setup.matrix, name="matrix"),
    path("form/", form.form, name="form"),
    path("library/", setup.library, name="library"),
    path("members/", members.members, name="members"),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("examples/<slug:name>/", home.example, name="example"),
    path("join/<str:secret>/", members.join, name="join"),
    path("static/<slug:version>/joined/<path:entry>", scripts.joined, name="joined"),
    path("live/", live.stream, name="live"),
    path("studies/<int:study_id>/", include(study)),
]
