from django.urls import path

from importing.sil import views

pages = [path("studies/<int:study_id>/sil/import/<slug:what>/", views.page, name="import-sil")]
api = [
    path(f"studies/<int:study_id>/{what}/import/", views.Import.as_view(what=what), name=f"api-import-{what}")
    for what in ("device-types", "service-events")
]
