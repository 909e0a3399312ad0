from hazop.contributions import Contribution

CONTRIBUTION = Contribution(
    slots={
        "account": "sites/menu.html",
        "home": "sites/home_card.html",
        "details": "sites/filing.html",
        "site": "sites/tabs.html",
    },
)
