"""The pod refill problem. A solution, or *assignment*, is an array with each slot's SKU or NONE."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import NONE, Ints, ints
from engine.caching import cached_by_first
from engine.errors import InputError
from engine.planners.pods.correlation import Correlation, GivenCorrelation, OrderCorrelation
from engine.planners.pods.delivery.rationing import slots_granted, too_little_room
from engine.planners.pods.slots import Slots
from engine.site.compatibility import Compatibility, compatibility_of
from engine.site.deliveries import Delivery, awaits_delivery, delivery_of
from engine.site.model import Site
from engine.site.orders import Orders, order_history
from engine.wording import listed

OBJECTIVES = ("visits", "correlation", "pairing")


@dataclass(frozen=True, eq=False)
class PodProblem:
    """The problem is to put the incoming SKUs into the open slots, which are those that `fixed` leaves empty."""

    slots: Slots
    fixed: Ints  # the stored stock and the locked placements
    required: Ints  # by SKU: the slots that it holds in every solution
    compatibility: Compatibility
    objective: str
    correlation: Correlation
    orders: Orders | None
    holdout: float = 0  # the latest share of the orders, which a trial plan is made without
    start: Ints | None = None  # an assignment that `best` must not fall behind
    delivery: Delivery | None = None  # if the incoming stock is one, or the part of it that fits

    @property
    def site(self) -> Site:
        return self.slots.site

    @property
    def sku_count(self) -> int:
        return len(self.required)

    @property
    def station_orders(self) -> int:
        return int(self.site.settings["station_orders"])

    @cached_property
    def held_out(self) -> Orders | None:
        return self.orders.split(self.holdout)[1] if self.orders else None

    @property
    def for_trial(self) -> "PodProblem | None":
        """Gives the problem without the held-out orders, or None if that changes nothing that is searched on."""
        from_orders = isinstance(self.correlation, OrderCorrelation)
        if not (self.orders and self.held_out and (from_orders or self.objective == "visits")):
            return None
        earlier = self.orders.split(self.holdout)[0]
        correlation = OrderCorrelation(earlier) if from_orders else self.correlation
        return replace(self, orders=earlier, correlation=correlation, holdout=0)

    @cached_property
    def open_slots(self) -> Ints:
        return ints(np.flatnonzero(self.fixed == NONE))

    @cached_property
    def incoming(self) -> Ints:
        """Lists the incoming SKUs in rising order, each once for every slot that it needs."""
        return ints(np.repeat(np.arange(self.sku_count), self.required - slot_counts(self.fixed, self.sku_count)))


def slot_counts(assignment: Ints, sku_count: int) -> Ints:
    return ints(np.bincount(assignment[assignment != NONE], minlength=sku_count))


@cached_by_first()
def missing_data(site: Site) -> str | None:
    """Says what the site lacks for this planner, or returns None if it can run."""
    if "Pods" not in site.tables:
        return "Planning pods needs a Pods sheet, with a row for each slot."
    if awaits_delivery(site):
        return "The pods wait for the next delivery. Import it, together with a fresh list of the stock in the pods."
    delivery = delivery_of(site)
    if delivery is None and np.isnan(site.sku_values("required_slots")).all():
        return (
            "Planning pods needs to know what is incoming: import a delivery, which is a list of SKUs and "
            "quantities, or give required_slots on the SKUs sheet."
        )
    if delivery and delivery.unsized.any():
        return (
            f"Planning pods needs to know how many pieces fill a slot, for {listed(list(site.skus[delivery.unsized]))}."
            " Give units_per_slot on the SKUs sheet, or a default for all in the setting units_per_slot."
        )
    if not site.tables.keys() & {"Orders", "Correlations"}:
        return "Planning pods needs an Orders sheet or a Correlations sheet."
    return None


def default_objective(site: Site) -> str:
    return "visits" if "Orders" in site.tables else "correlation"


def pod_problem(
    site: Site, objective: str | None = None, holdout: float = 0, what_fits: bool = False, planned: Ints | None = None
) -> PodProblem:
    """Builds the problem. If an assignment is `planned` already, that says which part of a delivery is placed.

    Raises TooLittleRoom for a delivery that does not fit, unless `what_fits` is to be planned.
    """
    if planned is None and (missing := missing_data(site)):
        raise InputError(missing)
    orders = order_history(site)
    objective = objective or default_objective(site)
    if objective not in OBJECTIVES:
        raise InputError(f"'{objective}' is no objective. Choose {listed(OBJECTIVES, joint='or')}.")
    if objective == "visits" and not orders:
        raise InputError("Counting pod visits needs an Orders sheet. Add one, or choose the objective correlation.")

    slots, delivery = Slots(site), delivery_of(site)
    stored, compatibility = slot_counts(slots.stored, len(site.skus)), compatibility_of(site, slots.table)
    if delivery is None:
        required = np.maximum(np.nan_to_num(site.sku_values("required_slots")), stored)
    elif planned is not None:
        required = slot_counts(planned, len(site.skus))
    else:
        empty = ints(np.flatnonzero(slots.stored == NONE))
        granted = slots_granted(site, delivery, compatibility, empty)
        if not what_fits and (granted < delivery.slots).any():
            raise too_little_room(site, delivery, granted, compatibility, empty)
        required = stored + granted
    given = site.tables.get("Correlations")
    return PodProblem(
        slots=slots,
        fixed=slots.stored,
        required=ints(required),
        compatibility=compatibility,
        objective=objective,
        correlation=OrderCorrelation(orders) if given is None and orders else GivenCorrelation(given, len(site.skus)),
        orders=orders,
        holdout=holdout,
        delivery=delivery,
    )
