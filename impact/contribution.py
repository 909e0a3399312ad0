from hazop.contributions import Contribution

CONTRIBUTION = Contribution()
