import json
import re

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import translation
from django.utils.html import strip_tags
from django.utils.translation import gettext

from hazop.extensions import TABS
from hazop.study_methods import METHODS
from hazop.study_methods.rewording import speaking

REWORDING = [name for name, method in METHODS.items() if method.words]
WORDS = {
    "en": {"node": "nodes?", "deviation": "deviations?"},
    "pt-br": {"node": "nós?", "deviation": "desvios?"},
}


def leftovers(method, language, text):
    replaced = "|".join(word for name, word in WORDS[language].items() if name in METHODS[method].words)
    return re.findall(
        rf".{{0,30}}(?<![({{\w])(?<!standard )(?:{replaced})\b(?![ -]padrão| da gravata).{{0,30}}", text, re.I
    )


@pytest.mark.parametrize(
    ("method", "language", "expected"),
    [
        ("hazop", "en", "Deviation"),
        ("apr", "en", "Hazard"),
        ("fmea", "en", "Failure mode"),
        ("fmea", "pt-br", "Modo de falha"),
        (None, "pt-br", "Desvio"),
    ],
)
def test_djangos_gettext_speaks_the_methods_words(method, language, expected):
    with translation.override(language), speaking(method):
        assert gettext("Deviation") == expected


def test_plurals_are_still_translated():
    with translation.override("pt-br"):
        assert translation.ngettext("%(num)d year", "%(num)d years", 3) == "%(num)d anos"


def test_a_refusal_has_the_methods_words_and_the_users_own(owner):
    study = owner.create("studies", title="Jetty", method="hazid")
    row = owner.add_row(study["id"])
    answer = owner.call("PATCH", f"rows/{row['id']}/", {"cause": "node"})
    assert "no threat 'node'" in answer.body["cause"][0]


@pytest.mark.parametrize("language", WORDS)
@pytest.mark.parametrize("method", REWORDING)
def test_no_page_or_script_of_a_method_keeps_hazops_words(owner, method, language):
    study = owner.create("studies", title="Jetty", method=method)
    owner.add_row(study["id"])
    pages, headers = owner.pages(), {"Accept-Language": language}
    for tab in TABS:
        page = pages.get(reverse(tab.url_name, args=[study["id"]]), headers=headers).text
        if "<h1 id=" in page:
            assert f"method={method}" in page
            text = strip_tags(re.sub(r"<script.*?</script>", "", page, flags=re.S))
            assert leftovers(method, language, text) == [], tab.url_name
    script = Client().get(f"/messages.js?method={method}", headers=headers).text
    catalogue = json.loads(re.search(r"newcatalog = (\{.*?\n  \});", script, re.S)[1])
    assert leftovers(method, language, "\n".join(map(str, catalogue.values()))) == []
    assert catalogue["New node"] not in ("New node", "Novo nó")
