"""Schemathesis, seeded, on a furnished study. SCHEMATHESIS_EXAMPLES=100 makes a longer pass."""

import os
from contextlib import suppress
from string import Template
from urllib.parse import urlsplit

import pytest
import requests
import schemathesis
from django.test import Client
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from hazop.services.kinds import KINDS
from tests.access.conftest import undone_afterwards
from tests.access.table import read_table

EXAMPLES = int(os.environ.get("SCHEMATHESIS_EXAMPLES", 3))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
LINES = [line for line in read_table() if line.is_api and line.least != "anyone"]
# The fields that hold an id, and of what. A random id would get no further than a 404.
TARGETS = {"study": "study"} | {
    field: target.name for kind in KINDS.values() for field, target in kind.references.items()
}

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="module")
def schema(plant):
    return schemathesis.openapi.from_dict(Client().get("/api/v1/schema/").json())


@pytest.mark.parametrize("line", LINES, ids=str)
def test_an_operation_keeps_to_the_document(plant, schema, line):
    path = urlsplit(Template(line.path).substitute(plant.ours)).path
    operation = schema.find_operation_by_path(line.method, path)
    assert operation, "This route is not in the OpenAPI document."
    token = plant.tokens["outsider" if line.least == "admin" else "facilitator"]
    client = Client(headers={"Authorization": f"Bearer {token}"})
    with undone_afterwards():
        validate(
            operation.Case(path_parameters=dict.fromkeys(_path_names(operation), 1)),
            line.send(client, plant.ours),
        )

    def attempt(case, with_real_ids):
        if with_real_ids:
            for part in (case.body, case.query):
                if isinstance(part, dict):
                    part.update({name: plant.ours[TARGETS[name]] for name in part.keys() & TARGETS.keys()})
        sent = requests.Request(**case.as_transport_kwargs(base_url="http://testserver")).prepare()
        address = urlsplit(sent.url)
        headers = {name: value for name, value in (case.headers or {}).items() if name != "Authorization"}
        with undone_afterwards():
            response = client.generic(
                line.method,
                f"{path if with_real_ids else address.path}?{address.query}",
                sent.body or b"",
                sent.headers.get("Content-Type", "application/json"),
                headers=headers,
            )
        validate(case, response)

    brief = settings(max_examples=EXAMPLES, phases=[Phase.generate])
    for mode in schemathesis.GenerationMode:
        cases = operation.as_strategy(generation_mode=mode)
        # An operation with no input has no bad input.
        with suppress(Unsatisfiable, schemathesis.core.control.SkipTest):
            brief(given(cases, st.sampled_from([True, True, True, False]))(attempt))()


def _path_names(operation):
    return [parameter.name for parameter in operation.path_parameters]


def validate(case, response):
    answer = schemathesis.Response(
        status_code=response.status_code,
        headers={name: [value] for name, value in response.items()},
        content=response.getvalue(),
        request=requests.Request(case.method, "http://testserver/").prepare(),
        elapsed=0,
        verify=False,
    )
    case.validate_response(answer, checks=CHECKS)
