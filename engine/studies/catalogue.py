"""The studies by name."""

from engine.errors import InputError
from engine.studies import methods
from engine.studies.model import Study
from engine.studies.papers import pods as pods_paper
from engine.studies.papers import sequence as sequence_paper
from engine.studies.papers import waves as waves_paper
from engine.studies.papers import zones as zone_scenarios
from engine.studies.sweeps import buffers, equipment, pod_layouts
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
