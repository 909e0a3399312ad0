from importlib import import_module

from django.apps import AppConfig


class DrawingsConfig(AppConfig):
    name = "drawings"

    def ready(self) -> None:
        import_module("drawings.services.kinds")
        import_module("drawings.views").register_pages()
