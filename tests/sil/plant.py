"""Safety functions for tests, built through the API."""

CRITERIA = ["specific", "independent", "dependable", "auditable"]
AVOIDABLE = ["failure_shown", "independent_shutdown", "time_to_act"]
# Lopes (2010), function I-07.1, which needs SIL 2.
I_07_1 = {"injury": 2, "environment": 3, "cost": 75_000, "occupancy": 0.7, "demand_rate": 0.5}
I_07_1["avoidance"] = AVOIDABLE
# The default matrix tolerates this severity 1e-4 times a year.
RATINGS = {"current": {"severity": {"overall": "4"}}}


class Plant:
    def __init__(self, api, study):
        self.api, self.study = api, study["id"]

    def function(self, tag="SIF-1", pfd=None, **fields):
        safeguard = self.api.create(
            "safeguards", study=self.study, text=f"Trip {tag}", tag=tag, pfd=pfd, criteria=CRITERIA
        )
        return self.api.create("safety-functions", safeguard=safeguard["id"], **fields)

    def device(self, tag, lambda_du=1e-6, lambda_dd=0):
        return self.api.create("devices", study=self.study, tag=tag, lambda_du=lambda_du, lambda_dd=lambda_dd)

    def group(self, function, role, *devices, **fields):
        fields = {"test_interval_h": 4000, "mrt_h": 0} | fields
        ids = [device["id"] for device in devices]
        return self.api.create("voting-groups", function=function["id"], role=role, devices=ids, **fields)

    def design(self, function, number=1):
        """PFDavg = 0.001 + (0.5e-6 + 1.5e-6) × 4000 / 2 = 0.005. Sets `sensor`, `valve` and `groups`."""
        self.sensor, self.valve = self.device(f"PT-{number}", 0.5e-6), self.device(f"XV-{number}", 1.5e-6)
        self.groups = [
            self.group(function, "sensor", self.sensor),
            self.group(function, "logic_solver", certified_pfd=0.001, certified_pfh=1e-8),
            self.group(function, "final_element", self.valve),
        ]
        return function

    def scenario(self, frequency, sized=None, layers=(), **fields):
        """With no layers its RRF is `frequency` × 10,000."""
        row = self.api.add_row(self.study, ratings=RATINGS)
        fields |= {"sif": sized and sized["safeguard"], "layers": [each["safeguard"] for each in layers]}
        return self.api.create("lopa-scenarios", row=row["id"], initiating_frequency=frequency, **fields)

    def result(self, function):
        return self.api.read("safety-functions", function)["result"]

    def safeguard(self, function):
        return self.api.get(f"safeguards/{function['safeguard']}/")

    def rrf(self, scenario):
        return self.api.read("lopa-scenarios", scenario)["result"]["rrf"]

    def undo(self):
        return self.api.post(f"studies/{self.study}/undo/")


def codes(findings):
    return [each["code"] for each in findings]
