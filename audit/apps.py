from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AuditConfig(AppConfig):
    name = "audit"

    def ready(self) -> None:
        for module in ("evidence", "waivers", "merging"):
            import_module(f"audit.services.{module}")

        from audit.views.actions import load_recommendations
        from hazop.extensions import LOADERS, SLOTS, TABS, Tab

        TABS.append(Tab(20, "recommendations", _("Recommendations")))
        TABS.append(Tab(80, "check", _("Study check"), section_label=_("Audit")))
        LOADERS["recommendations"] = load_recommendations
        SLOTS["account"].append("audit/menu.html")
        SLOTS["home"].append("audit/home_card.html")
