"""A site's pods and their slots."""

from functools import cached_property

import numpy as np
import pandas as pd

from engine.arrays import CSR, NONE, Ints, grouped, starts_of
from engine.site.compatibility import limits_of
from engine.site.model import Site, numbers_of


class Slots:
    """Pods are numbered as they first appear in the sheet, and slots run pod by pod."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.table_positions = np.argsort(numbers_of(site.tables["Pods"]["pod"]), kind="stable")  # by slot
        self.table: pd.DataFrame = site.tables["Pods"].iloc[self.table_positions]
        self.pod_of = numbers_of(self.table["pod"])
        self.pod_starts = starts_of(np.bincount(self.pod_of))
        self.stored = numbers_of(self.table["sku"])  # today's assignment
        self.pod_codes = self.table["pod"].cat.categories.to_numpy(dtype=object)
        self.pod_count = len(self.pod_codes)

    def __len__(self) -> int:
        return len(self.pod_of)

    @cached_property
    def codes(self) -> np.ndarray:
        return np.asarray(self.table["slot"], dtype=object)

    def of_pod(self, pod: int) -> range:
        return range(self.pod_starts[pod], self.pod_starts[pod + 1])

    def contents(self, assignment: Ints) -> CSR:
        """Returns each pod's distinct SKUs."""
        held = assignment != NONE
        return grouped(self.pod_of[held], assignment[held], self.pod_count)

    def place(self, slot: int) -> str:
        return f"pod {self.pod_codes[self.pod_of[slot]]}, slot {self.codes[slot]}"

    def limits(self, slot: int) -> list[str]:
        return limits_of(self.table.iloc[slot])
