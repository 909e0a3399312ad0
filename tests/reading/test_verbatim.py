"""A sheet with the canonical headers of docs/import.md carries every field unchanged."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from importing.reading import read_study
from importing.reading.study import (
    Cause,
    Deviation,
    Factor,
    Lopa,
    Node,
    Rating,
    Recommendation,
    Row,
    Safeguard,
)
from tests.reading.files import HEADER, SCENARIO, delimited, outline, read_rows, workbook

COLUMNS = [
    ("Position", "Posição", "1.1.1.1"),
    ("Node", "Nó", "1. Tank"),
    ("Design intent", "Intenção de projeto", "Store"),
    ("Boundaries", "Limites", "Inlet to outlet"),
    ("Operating conditions", "Condições de operação", "20 °C"),
    ("Drawings", "Desenhos", "D-1"),
    ("Deviation", "Desvio", "High level"),
    ("Guide word", "Palavra-guia", "More"),
    ("Parameter", "Parâmetro", "Level"),
    ("No credible cause", "Sem causa crível", ""),
    ("Deviation notes", "Notas do desvio", "When filling"),
    ("Cause", "Causa", "As above"),
    ("Consequence", "Consequência", "1. Spill\n2. Fire"),
    ("Detection", "Detecção", "Round"),
    ("Likelihood (before safeguards)", "Probabilidade (antes das salvaguardas)", "E"),
    ("Frequency per year (before safeguards)", "Frequência por ano (antes das salvaguardas)", 1.125),
    ("Severity (before safeguards)", "Severidade (antes das salvaguardas)", "IV"),
    ("Likelihood (current)", "Probabilidade (atual)", "S0"),
    ("Frequency per year (current)", "Frequência por ano (atual)", 1),
    ("Severity: People (current)", "Severidade: Pessoas (atual)", "II"),
    ("Severity: Assets (current)", "Severidade: Patrimônio (atual)", "I"),
    ("Severity: Environment (current)", "Severidade: Meio ambiente (atual)", "III"),
    ("Severity: Reputation (current)", "Severidade: Reputação (atual)", "I"),
    ("Risk (current)", "Risco (atual)", "Intolerable"),
    ("Fuzzy risk (current)", "Risco fuzzy (atual)", ""),
    ("Frequency per year (after recommendations)", "Frequência por ano (após as recomendações)", 1e-5),
    ("Safeguards", "Salvaguardas", "• Alarm; horn\n  • and lamp\n• None"),
    ("Safeguard tag", "Tag da salvaguarda", "• LAH-1\n•"),
    ("PFD", "PFD", "• 0.1\n• 0.01"),
    ("Is IPL", "É CPI", "• yes\n• yes"),
    ("Credited", "Creditada", "• no\n• yes"),
    ("Recommendations", "Recomendações", "• R1: test\n• Log"),
    ("Recommendation no.", "Nº da recomendação", "• 4\n• 9"),
    ("Owner", "Responsável", "• Ops\n•"),
    ("Due date", "Prazo", "•\n• 2027-03-04"),
    ("Status", "Situação", "• in_progress\n• verified"),
    ("Response", "Resposta", "• Under\n  way\n•"),
    ("Initiating frequency", "Frequência iniciadora", 0.1),
    ("Enabling conditions", "Condições habilitadoras", "• Filling"),
    ("Enabling probability", "Probabilidade habilitadora", "• 0.25"),
    ("Modifiers (People)", "Modificadores (Pessoas)", "• Presence"),
    ("Modifier probability (People)", "Probabilidade do modificador (Pessoas)", "• 0.5"),
    ("Tolerable frequency", "Frequência tolerável", 1e-4),
    ("Notes", "Notas", "=1+1"),
    ("Extra: Cause", "Extra: Cause", "kept"),
    ("Study title", "Título do estudo", "Farm"),
    ("Study scope", "Escopo do estudo", "Tanks"),
    ("Study site", "Local do estudo", "Harbour"),
    ("Study team", "Equipe do estudo", "Ann\nBo"),
    ("Study assumptions", "Premissas do estudo", "Steady"),
    ("Study method", "Método do estudo", "apr"),
    ("Study matrix", "Matriz do estudo", "iso-17776"),
]


@pytest.mark.parametrize("language", [0, 1])
@pytest.mark.parametrize("save", [delimited, lambda rows: workbook({"Worksheet": rows})])
def test_every_field(language, save):
    rows = [[column[language] for column in COLUMNS], [column[2] for column in COLUMNS]]
    reading = read_study(save(rows), "a")
    study = reading.study
    severity = {"people": "II", "assets": "I", "environment": "III", "reputation": "I"}
    ratings = {
        "before": Rating("E", 1.125, {"overall": "IV"}),
        "current": Rating(None, 1, severity, {"likelihood": "S0"}),
        "after": Rating(None, 1e-5),
    }
    lopa = Lopa(0.1, [Factor("Filling", 0.25)], [Factor("Presence", 0.5, "people")], [1], 1e-4)
    row = Row("1. Spill\n2. Fire", "Round", "=1+1", ratings, {"Cause": "kept"}, [0, 1], [0, 1], lopa)
    deviation = Deviation("High level", "More", "Level", False, "When filling", [Cause("As above", [row])])
    assert study.rows == [row]
    assert study.nodes == [Node("1. Tank", "Store", "Inlet to outlet", "20 °C", "D-1", [deviation])]
    assert study.safeguards == [
        Safeguard("Alarm; horn\n• and lamp", "LAH-1", 0.1, True),
        Safeguard("None", "", 0.01, True),
    ]
    assert study.recommendations == [
        Recommendation("R1: test", 4, "Ops", None, "in_progress", "Under\nway"),
        Recommendation("Log", 9, "", date(2027, 3, 4), "verified"),
    ]
    assert (study.title, study.scope, study.site, study.team) == ("Farm", "Tanks", "Harbour", "Ann\nBo")
    assert (study.assumptions, study.method, study.preset) == ("Steady", "apr", "iso-17776")
    assert [warning.code for warning in reading.warnings] == ["level_unmatched"]


def test_positions_carry_empty_and_twin_records():
    rows = [
        ["Position", *HEADER, "No credible cause"],
        ["1", "Tank"],
        ["2.1", "Tank", "Low level", "", "", "yes"],
        ["2.2.1", "Tank", "High level", "Valve sticks"],
        ["2.2.2.1", "Tank", "High level", "Valve sticks"],
        ["2.2.2.2", "Tank", "High level", "Valve sticks", "'=A1"],
    ]
    causes = [Cause("Valve sticks"), Cause("Valve sticks", [Row(), Row("=A1")])]
    deviations = [Deviation("Low level", no_credible_cause=True), Deviation("High level", causes=causes)]
    assert read_rows(rows).study.nodes == [Node("Tank"), Node("Tank", deviations=deviations)]


def test_lines_added_by_hand_are_not_lost():
    rows = [
        ["Position", *HEADER],
        ["1.1.1.1", *SCENARIO],
        ["", "", "", "Gauge fails", "Fire"],
        ["1.1.1.1", *SCENARIO],
    ]
    assert [row[2] for row in outline(read_rows(rows).study)] == [
        "Valve sticks",
        "Gauge fails",
        "Valve sticks",
    ]


WORDS = [
    "Node 1",
    "Note:",
    "idem",
    "None",
    "Cause",
    "Consequence",
    "Page 1",
    "Prepared by",
    "1.",
    "•",
    "-",
    ";",
    '"',
    "\n",
    " ",
    "é",
]
TEXTS = st.lists(st.sampled_from(WORDS), max_size=3).map(lambda words: "".join(words).strip())


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    st.lists(st.tuples(TEXTS.filter(bool), TEXTS, TEXTS, TEXTS, TEXTS.filter(bool)), min_size=1, max_size=4)
)
def test_any_text_comes_back_unchanged(lines):
    rows = [
        [f"{number}.1.1.1", *line[:4], "• " + line[4].replace("\n", "\n  ")]
        for number, line in enumerate(lines, 1)
    ]
    study = read_rows([["Position", *HEADER, "Safeguards"], *rows]).study
    assert outline(study) == [line[:4] for line in lines]
    assert [study.safeguards[row.safeguards[0]].text for row in study.rows] == [line[4] for line in lines]
