"""The one list of studies."""

from engine.errors import InputError
from engine.studies import methods
from engine.studies.model import Study
from engine.studies.papers import pods, sequence, waves, zones
from engine.studies.sweeps import buffers, equipment, picking, pod_layouts
from engine.wording import listed

_OF_THE_SITE = methods.STUDY, buffers.STUDY, pod_layouts.STUDY, picking.STUDY, zones.STUDY, equipment.STUDY
_OF_THE_PAPERS = pods.STUDY, sequence.STUDY, zones.PAPER_STUDY, waves.STUDY
STUDIES = {study.name: study for study in (*_OF_THE_SITE, *_OF_THE_PAPERS)}


def study_named(name: str) -> Study:
    if name not in STUDIES:
        raise InputError(f"There is no study '{name}'. Choose {listed(list(STUDIES), 99, 'or')}.")
    return STUDIES[name]
