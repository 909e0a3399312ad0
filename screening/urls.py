from django.urls import include, path

from screening import views

furia = [
    path("", views.ranking, name="furia"),
    path("substances/", views.substances, name="furia-substances"),
    path("look-up/", views.find, name="furia-look-up"),
    path("rules/", views.rules, name="furia-rules"),
    path("terms/", views.terms, name="furia-terms"),
    path("results/<slug:key>/", views.result, name="furia-result"),
]

urlpatterns = [path("studies/<int:study_id>/furia/", include(furia))]
