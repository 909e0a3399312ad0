from hazop.contributions import Contribution
from hazop.periodic import Periodic
from impact.index.keeping import index_study, keep_up

CONTRIBUTION = Contribution(
    repairs={"index": index_study},
    periodic=[Periodic(20, keep_up)],
    slots={"site": "impact/tabs.html", "account": "impact/menu.html", "home": "impact/home_card.html"},
)
