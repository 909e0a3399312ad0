def furnish(study):
    study.add("calibrations")
    graph = {"injury": 1, "environment": 1, "cost": 1, "occupancy": 1, "demand_rate": 0.1}
    function = study.add("safety-functions", safeguard=study.safeguard, **graph)
    study.add("device-types", name=study.word)
    study.add("srs-defaults", specification={"reset": study.word})
    study.add("service-events", function=function, date="2020-01-01", notes=study.word)
    study.add("voting-groups", function=function, devices=[study.add("devices", tag=study.word)])
