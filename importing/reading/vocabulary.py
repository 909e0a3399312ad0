"""How worksheets spell their headings in English, Portuguese and Spanish. All are folded."""


def spellings(by_meaning: dict[str, str]) -> dict[str, str]:
    return {phrase.strip(): meaning for meaning, text in by_meaning.items() for phrase in text.split(",")}


# Besides fields, these give terms whose meaning depends on the other columns: see `columns.py`.
# Plurals, and the words in FILLERS, need not be listed.
HEADINGS = spellings(
    {
        "position": "position, posicao",
        "number": "no, n, nr, num, number, numero, item, id, ref, reference, row, line, linha, scenario no, "
        "scenario number, scenario id, item no, item number, row number, s no, sl no, sr no, n cenario, "
        "no cenario, numero cenario, no escenario, hazop case, hazard id, hazard no",
        "node_title": "node description, node name, node title, descricao no, nome no, descripcion nodo",
        "node": "node, nod, nodo, hazop node, hazopnode, study node, no estudo, knoten",
        "node_number": "node no, node number, node id, node ref, n no, numero no, no nodo, numero nodo",
        "subsystem": "subsystem, sub system, subsistema, sub sistema",
        "system": "system, sistema",
        "equipment": "equipment, equipamento, equipo, section, trecho, secao, seccion",
        "area": "area, etapa, stage, step, process step, activity, atividade, actividad, setor, sector",
        "design_intent": "design intent, design intention, intent, intention, node intent, intencao, "
        "intencao projeto, intencao operacao, intencion, intencion diseno",
        "boundaries": "boundary, boundaries, node boundaries, limite, fronteira",
        "operating_conditions": "operating conditions, process conditions, condicoes operacao, "
        "condicoes operacionais, condiciones operacion",
        "drawings": "drawing, drawing no, drawing references, p id, p ids, pid, p id no, desenho, "
        "fluxograma, plano, documentos referencia",
        "deviation": "deviation, process deviation, desvio, desviacion, desviaciones, abweichung",
        "hazard": "hazard, perigo, peligro, undesired event, hazardous event, top event, evento indesejado, "
        "evento perigoso, evento no deseado",
        "guide_word": "guide word, guideword, gw, keyword, palavra guia, palavra chave, "
        "palabra guia, leitwort",
        "parameter": "parameter, process parameter, element, parametro, elemento, variable, variavel",
        "no_credible_cause": "no credible cause, sem causa crivel, sem causa plausivel, sin causa creible",
        "deviation_notes": "deviation notes, deviation comments, notas desvio, observacoes desvio",
        "cause": "cause, causa, causas iniciadoras, causa iniciadora, initiating event, initiating cause, "
        "evento iniciador, threat, ameaca, amenaza, what if, e se, que pasa si, ursache",
        "consequence": "consequence, consequencia, consecuencia, auswirkung",
        "effect": "effect, efeito, efecto, impact event",
        "outcome": "outcome, hazardous outcome, harm, damage, dano",
        "scenario": "scenario, cenario, escenario, hazard scenario",
        "detection": "detection, means detection, detection method, deteccao, detecao, modo deteccao, "
        "meios deteccao, deteccion, medios deteccion",
        "safeguard": "safeguard, protective system, protection, barrier, mitigation, control, "
        "control measure, protective measure, salvaguarda, barreira, protecao, protecoes, controle, "
        "medidas controle, salvaguardia, barrera, proteccion, protecciones, medidas control, controles, "
        "medidas protecao, medidas proteccion, medidas existentes",
        "layer": "ipl, protection layer, independent protection layer, cpi, camada protecao, capa proteccion",
        "is_layer": "is ipl, is layer, e cpi, e camada",
        "credited": "credited, creditada, acreditada",
        "sized": "being sized, em dimensionamento",
        "override": "justification credit, justificativa credito",
        "layer_type": "layer code, codigo camada",
        "relies_on": "equipment relied on, equipamentos que depende",
        "cause_tags": "equipment in cause, equipamentos causa",
        "control_system_is_cause": "control system is cause, sistema controle e causa",
        "tag": "safeguard tag, ipl tag, tag salvaguarda",
        "pfd": "pfd, pfdavg, pfd avg, safeguard pfd, ipl pfd, pfd salvaguarda",
        "recommendation": "recommendation, action, actions required, action required, recommended action, "
        "action item, lopa recommendation, pha recommendation, further action, recomendacao, recomendacoes, "
        "acao, acoes, acoes recomendadas, medidas preventivas, medidas mitigadoras, sugestoes, "
        "recomendacion, recomendaciones, accion, acciones, acciones requeridas, providencia, "
        "medidas corretivas, medidas correctivas, corrective action, additional safeguard, "
        "proposed safeguard, additional control, further control, medidas adicionais, medidas adicionales, "
        "additional measure",
        "recommendation_number": "recommendation no, recommendation number, rec no, action no, action id, "
        "action number, no recomendacao, n recomendacao, numero recomendacao, no recomendacion",
        "owner": "owner, action by, action on, action owner, action party, on, by, who, responsibility, "
        "responsible, responsible party, assigned to, assignee, resp, responsavel, responsable, "
        "action allocated, allocated to, person responsible, responsible person, actionee, quem, quien",
        "due": "due, due date, target date, deadline, by when, prazo, data limite, data prevista, plazo, "
        "fecha limite, fecha objetivo, completion date, target completion, target completion date, "
        "action date, action due, action due date, when, quando, fecha compromiso",
        "date": "date, data, fecha",
        "status": "status, action status, recommendation status, situacao, estado",
        "response": "response, action taken, resolution, resposta, respuesta",
        "notes": "note, comment, remark, observation, lopa comment, pha comment, nota, obs, observacao, "
        "observacoes, comentario, observacion, observaciones",
        "alarp": "alarp note, alarp justification, alarp demonstration, nota alarp, justificativa alarp",
        "category": "category, cat, consequence category, consequence type, categoria, receptor",
        "severity": "severity, sev, s, i, c, g, impact, severidade, gravidade, impacto, severidad, gravedad, "
        "grav, consequence severity",
        "likelihood": "likelihood, l, p, lik, lklhd, lh, probability, prob, probabilidade, probabilidad",
        "rate": "frequency, freq, f, frec, frequencia, frecuencia",
        "period": "return period, years between events, periodo retorno, tempo recorrencia, "
        "anos entre eventos",
        "risk": "risk, r, rr, risco, riesgo, risco convencional, matrix risk, risk matrix, matriz risco",
        "fuzzy_risk": "fuzzy, fuzzy risk, fuzzy value, risco fuzzy, riesgo difuso, riesgo fuzzy",
        "initiating_frequency": "initiating frequency, initiating event frequency, cause frequency, ief, "
        "frequencia iniciadora, frequencia evento iniciador, frecuencia evento iniciador",
        "tolerable_frequency": "tolerable frequency, target frequency, tmel, tmef, frequencia toleravel, "
        "frecuencia tolerable",
        "enabling": "enabling condition, enabling event, condicoes habilitadoras, condicao habilitadora, "
        "condiciones habilitantes",
        "enabling_probability": "enabling probability, probabilidade habilitadora",
        "modifier": "modifier, conditional modifier, cm, cm s, cm e, cm a, cm c, cm r, modificador, "
        "modificadores, modificadores condicionais, modificadores condicionales",
        "modifier_probability": "modifier probability, probabilidade modificador",
        "calculated": "rrf, mel, lopa ratio, mitigated event likelihood, frr",
        "description": "description, text, descricao, descripcion, beschreibung",
        "title": "study title, titulo estudo",
        "scope": "study scope, escopo estudo",
        "site": "study site, local estudo",
        "team": "study team, equipe estudo",
        "assumptions": "study assumptions, premissas estudo",
        "method": "study method, metodo estudo",
        "matrix": "study matrix, matriz estudo",
    }
)
LINKING_WORDS = frozenset(
    ("of", "the", "a", "as", "o", "os", "de", "da", "do", "das", "dos", "del", "la", "las", "los", "por")
)
FILLERS = spellings(
    {
        "": "existing, possible, potential, credible, proposed, additional, recommended, description, "
        "category, cat, class, level, rank, ranking, rating, score, index, assessment, to, for, existente, "
        "existentes, possivel, possiveis, provaveis, posible, posibles, potenciais, categoria, classe, "
        "nivel, grau, grado, classificacao, clasificacion, descricao, descripcion, avaliacao, "
        "recomendadas, propostas, propuestas, potenciales"
    }
)
# "mitigated" and "residual" name different stages in different companies.
STAGE_WORDS = spellings(
    {
        "before": "before safeguards, without safeguards, before, unmitigated, inherent, initial, raw, pre, "
        "before mitigation, pre mitigation, antes salvaguardas, sem salvaguardas, sin salvaguardas, antes, "
        "inerente, inherente, inicial, nao mitigado, nao mitigada",
        "current": "current, with safeguards, after safeguards, before recommendations, before actions, "
        "atual, actual, com salvaguardas, con salvaguardas, apos salvaguardas, antes recomendacoes",
        "mitigated": "mitigated, after mitigation, post mitigation, mitigado, mitigada",
        "residual": "residual",
        "after": "after recommendations, with recommendations, after actions, after action, after, post, "
        "final, revised, apos recomendacoes, depois recomendacoes, apos, depois, despues, "
        "despues recomendaciones",
    }
)
CATEGORY_WORDS = spellings(
    {
        "people": "people, safety, personnel, health, pessoas, pessoal, seguranca, personas, seguridad, pe, "
        "saf",
        "assets": "assets, asset, property, financial, business, patrimonio, ativos, instalacoes, "
        "activos, pa, ast",
        "environment": "environment, environmental, env, meio ambiente, medio ambiente, ambiente, "
        "ambiental, ma",
        "reputation": "reputation, rep, reputacao, imagem, reputacion, imagen, re",
        "community": "community, public, comunidade, comunidad",
        "overall": "overall, geral, global",
    }
)
CATEGORY_INITIALS = spellings({"people": "p, s", "assets": "a", "environment": "e, m", "reputation": "r"})
TITLE_BLOCK_LABELS = spellings(
    {
        "title": "title, study, study name, project, project name, project title, titulo, estudo, projeto, "
        "estudio, proyecto",
        "scope": "scope, escopo, alcance",
        "site": "site, plant, facility, location, local, unidade, planta, instalacao, instalacion",
        "team": "team, team members, attendees, participants, equipe, equipa, participantes",
        "assumptions": "assumptions, premissas, supuestos",
        "method": "method, metodo",
        "matrix": "matrix, risk matrix, matriz, matriz risco",
        "node": "no",
    }
)
