from importlib import import_module

from django.apps import AppConfig


class ScreeningConfig(AppConfig):
    name = "screening"

    def ready(self) -> None:
        # Each of these registers its kind. A kind comes after those that it points at.
        for module in ("substances", "furia_models", "screenings"):
            import_module(f"screening.services.{module}")

        from hazop.services.writer import RECALCULATIONS
        from screening.services.screenings import screen_again

        RECALCULATIONS.append(screen_again)
        import_module("screening.registry").register_pages()
