import pytest

from tests.reports.studies import tank_farm


@pytest.fixture
def farm(owner):
    return tank_farm(owner.user)


@pytest.fixture
def export(owner):
    def download(study, format_name, query=""):
        study_id = study["id"] if isinstance(study, dict) else study.id
        answer = owner.call("GET", f"studies/{study_id}/export/{format_name}/?{query}")
        assert answer.status == 200, answer.content
        return answer.content

    return download
