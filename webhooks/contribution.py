from hazop.contributions import Contribution
from hazop.periodic import Periodic
from webhooks.sending import follow_changes, forget_old_deliveries

CONTRIBUTION = Contribution(
    periodic=[Periodic(1, follow_changes), Periodic(3600, forget_old_deliveries)],
    slots={"account": "webhooks/menu.html"},
)
