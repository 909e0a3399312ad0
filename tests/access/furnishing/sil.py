from tests.access.furnishing import FILES

FILES["device_types"] = ("types.csv", b"Name,DU\nValve,1e-6\n")
FILES["service_events"] = ("log.csv", b"Date,Tag\n2020-01-01,XV-1\n")


def furnish(study):
    study.add("calibrations")
    graph = {"injury": 1, "environment": 1, "cost": 1, "occupancy": 1, "demand_rate": 0.1}
    function = study.add("safety-functions", safeguard=study.safeguard, **graph)
    study.add("device-types", name=study.word)
    study.add("srs-defaults", specification={"reset": study.word})
    study.add("service-events", function=function, date="2020-01-01", notes=study.word)
    study.add("voting-groups", function=function, devices=[study.add("devices", tag=study.word)])
    study.add("devices", tag="XV-1")
