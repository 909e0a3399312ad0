from importlib import import_module

from django.apps import AppConfig


class SilConfig(AppConfig):
    name = "sil"

    def ready(self) -> None:
        import_module("sil.services.kinds")

        from hazop.services.writer import RECALCULATIONS
        from sil.services.recalculation import recalculate

        RECALCULATIONS.append(recalculate)
        import_module("sil.views.registry").register_pages()
