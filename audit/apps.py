from importlib import import_module

from django.apps import AppConfig


class AuditConfig(AppConfig):
    name = "audit"

    def ready(self) -> None:
        for module in ("evidence", "waivers", "merging"):
            import_module(f"audit.services.{module}")
