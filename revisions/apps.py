from importlib import import_module

from django.apps import AppConfig


class RevisionsConfig(AppConfig):
    name = "revisions"

    def ready(self) -> None:
        import_module("revisions.services.kinds")

        from hazop.services.writer import RECALCULATIONS
        from revisions.services.closing import follow_closures
        from revisions.services.reviews import follow_reviews

        RECALCULATIONS.extend([follow_closures, follow_reviews])
        import_module("revisions.views.registry").register_pages()
