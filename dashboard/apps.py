from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class DashboardConfig(AppConfig):
    name = "dashboard"

    def ready(self) -> None:
        from hazop.extensions import TABS, Tab

        TABS.append(Tab(60, "dashboard", _("Dashboard")))
