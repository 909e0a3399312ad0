from django.urls import include, path

from lopa.views import fragments, pages

study = [
    path("lopa/", pages.scenarios, name="lopa"),
    path("lopa/scenarios/<slug:key>/", pages.scenario, name="lopa-scenario"),
    path("lopa/scenarios/<slug:key>/working/", fragments.working, name="lopa-working"),
    path("lopa/bow-ties/", pages.bow_ties, name="bow-ties"),
    path("lopa/bow-ties/<slug:key>/", fragments.bow_tie, name="bow-tie"),
    path("lopa/tasks/", pages.human_tasks, name="human-tasks"),
    path("lopa/tasks/<slug:key>/", fragments.task_working, name="task-working"),
    path("lopa/trees/", pages.event_trees, name="event-trees"),
    path("lopa/trees/<slug:key>/", fragments.tree_drawing, name="tree-drawing"),
    path("lopa/events/", pages.library, {"name": "events"}, name="event-library"),
    path("lopa/layers/", pages.library, {"name": "layers"}, name="layer-library"),
    path("corrections/", pages.corrections, name="corrections"),
    path("safeguards/<slug:key>/", pages.safeguard, name="safeguard"),
    path("safeguards/<slug:key>/usage/", fragments.usage, name="safeguard-usage"),
]

urlpatterns = [path("studies/<int:study_id>/", include(study))]
