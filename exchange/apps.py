from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ExchangeConfig(AppConfig):
    name = "exchange"

    def ready(self) -> None:
        from hazop.extensions import TABS, Tab
        from hazop.views.registry import for_members

        import_module("exchange.reports.letterheads")
        TABS.append(Tab(85, "export", _("Report"), shown=for_members))
        import_module("exchange.importing.registry").register_pages()
