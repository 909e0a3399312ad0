from importlib import import_module

from django.apps import AppConfig
from django.conf import settings


class HazopConfig(AppConfig):
    name = "hazop"

    def ready(self) -> None:
        from accounts.signals import access_withdrawn
        from hazop.live.transport import announce_withdrawal
        from hazop.study_methods.rewording import reword_translations

        reword_translations()
        access_withdrawn.connect(announce_withdrawal)
        for app in settings.STUDY_APPS:
            import_module(f"{app}.contribution").CONTRIBUTION.install()
