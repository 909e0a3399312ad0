from importlib import import_module

from django.apps import AppConfig


class LopaConfig(AppConfig):
    name = "lopa"

    def ready(self) -> None:
        # Each of these registers its kinds or steps. A kind comes after those that it points at.
        for module in ("libraries", "tasks", "trees", "scenarios", "links", "steps"):
            import_module(f"lopa.services.{module}")

        from hazop.services.writer import RECALCULATIONS
        from lopa.services.recalculation import recalculate

        RECALCULATIONS.append(recalculate)
        import_module("lopa.views.registry").register_pages()
