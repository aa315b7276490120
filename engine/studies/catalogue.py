"""The studies by name."""

from engine.errors import InputError
from engine.studies import (
    buffers,
    equipment,
    methods,
    pod_layouts,
    pods_paper,
    sequence_paper,
    waves_paper,
    zone_scenarios,
)
from engine.studies.model import Study
from engine.wording import listed

STUDIES = {
    study.name: study
    for study in (
        *(methods.STUDY, buffers.STUDY, pod_layouts.STUDY, zone_scenarios.STUDY, equipment.STUDY),
        *(pods_paper.STUDY, sequence_paper.STUDY, zone_scenarios.PAPER_STUDY, waves_paper.STUDY),
    )
}


def study_named(name: str) -> Study:
    if name not in STUDIES:
        raise InputError(f"There is no study '{name}'. Choose {listed(list(STUDIES), 99, 'or')}.")
    return STUDIES[name]
