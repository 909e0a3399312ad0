"""Made wrong.sqlite3.gz. Run it with release 27bb0be, from its folder, in an empty GUIDEWORD_HOME."""

import os

import django


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "guideword.settings"
    django.setup()
    from django.conf import settings

    from accounts.models import User
    from guideword.database import prepare_database
    from hazop.models import Study
    from tests.clients import Api, DjangoTransport
    from tests.lopa.conftest import Plant

    prepare_database()
    settings.ALLOWED_HOSTS = ["testserver"]
    api = Api(DjangoTransport(User.objects.create_user("owner")))
    plant = Plant(api, api.create("studies", title="Wrong results"))

    def scenario(name, frequency, layers=(), cause="", **fields):
        made = plant.scenario(frequency, layers, **fields)
        row = api.update("rows", plant.row(made), consequence=name)
        api.update("causes", {"id": row["cause"]}, text=cause)
        return made

    sif = plant.layer(0.008, "Trip")
    for _each in range(2):
        scenario("Shared", 0.01, sif=sif["id"])
    scenario("Spelt otherwise", 0.1, [plant.layer(0.1, "Alarm from LT-101")], "lt 101 reads low")
    scenario("Dike", 0.01, [plant.layer(0.01, "Dike around TK-101", tag="TK-101")], "TK-101 overfills")
    for name, pfd in (("Still justified", 0.1), ("Outlived", 0.001)):
        layer = plant.layer(0.1, name, equipment="LT-1", layer_type="sif")
        scenario(name, 0.1, [layer], cause_tags="LT-1", justifications={layer["key"]: "Two cells"})
        api.update("safeguards", layer, pfd=pfd)
    loops = [plant.layer(0.1, f"Loop {each}", layer_type="control_loop") for each in "AB"]
    unticked = scenario("Unticked", None, loops, initiating_event="control_loop")
    api.update("lopa-scenarios", unticked, initiating_frequency=0.2)
    Study.objects.update(closed=True)


if __name__ == "__main__":
    main()
