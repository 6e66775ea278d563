"""Links between labels and the metadata, as findings."""

from untangle_dash.analysis.facets.links import Link, label_links
from untangle_dash.analysis.facets.survey import Survey
from untangle_dash.analysis.findings.evidence import Evidence, Finding
from untangle_dash.core.errors import counted
from untangle_dash.core.numbers import rough
from untangle_dash.core.selection import Both, Selection, Step

MOST_LINKS = 12


def link_findings(evidence: Evidence) -> list[Finding]:
    """Return the strongest established link of each label, the strongest first."""
    data = evidence.scene.data
    survey = Survey(data, evidence.scene.rows, evidence.columns)
    if not (len(evidence.labels) and survey.facets):
        return []
    # That a class is highest on the items of that class is no news.
    truths = {name for truth in data.truths for name in truth.columns}
    best: dict[int, Link] = {}
    for link in label_links(survey, evidence.labels):
        if link.established and link.facet.name not in truths:
            best.setdefault(link.subject, link)
    return [_told(evidence, survey, link) for link in list(best.values())[:MOST_LINKS]]


def claim(link: Link) -> str:
    return (
        f"{'highest' if link.is_highest else 'higher'} where {link.where}, with a mean of "
        f"{rough(link.inside)} against {rough(link.outside)} elsewhere"
    )


def _told(evidence: Evidence, survey: Survey, link: Link) -> Finding:
    both = Both.checked(group=link.clause, having=evidence.having(link.subject).steps[0].clause)
    selection = Selection(steps=(Step(mode="replace", clause=both),))
    items = len(evidence.rows(selection))
    sentence = (
        f"{evidence.named(link.subject)} is {claim(link)}; it is above its mean"
        f"{evidence.and_floor} in {counted(items, 'item')} there. {survey.note}"
    )
    return Finding(
        *("metadata", sentence.strip(), link.inside, items, selection, (link.subject,)),
        *(evidence.vertices([link.subject]), link.strength, int(link.sizes.sum())),
    )
