from importlib import import_module

from django.apps import AppConfig


class HazopConfig(AppConfig):
    name = "hazop"

    def ready(self) -> None:
        # Each of these registers its kinds. A kind comes after those that it points at.
        for module in ("studies", "safeguards", "recommendations", "worksheet", "meetings"):
            import_module(f"hazop.services.{module}")

        from accounts.signals import access_withdrawn
        from hazop.live.transport import announce_withdrawal
        from hazop.services.matrices import rate_again_on_new_matrix
        from hazop.services.recommendations import follow_members
        from hazop.services.worksheet import update_progress
        from hazop.services.writer import RECALCULATIONS

        access_withdrawn.connect(announce_withdrawal)
        RECALCULATIONS.extend([rate_again_on_new_matrix, update_progress, follow_members])
        import_module("hazop.views.registry").register_pages()
