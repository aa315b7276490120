"""Small wave sites, and their loads by the definition."""

from math import ceil

from hypothesis import strategies as st

from engine.site.building import site_from_columns


def wave_site(waves, packs, **settings):
    """A wave is one order, as {sku: cases}; `packs` has each SKU's tote, pallet and stock."""
    lines = [(number, sku, cases) for number, wave in enumerate(waves, 1) for sku, cases in wave.items()]
    numbers, skus, cases = zip(*lines, strict=True)
    columns = zip(("cases_per_tote", "cases_per_pallet", "tote_stock"), zip(*packs.values(), strict=True), strict=True)
    sheets = {
        "Orders": {"order": numbers, "sku": skus, "quantity": cases},
        "SKUs": {"sku": list(packs), **dict(columns)},
        "Settings": {"setting": ["wave_size", *settings], "value": [1, *settings.values()]},
    }
    return site_from_columns("test", sheets)


def loads_by_definition(waves, packs, lots):
    """Each wave's crane tasks, shuttle tasks and totes."""
    stock, loads = {sku: pack[2] for sku, pack in packs.items()}, []
    for wave in waves:
        crane = shuttle = totes = 0
        for sku, (tote, pallet, _) in packs.items():
            demand = wave.get(sku, 0) % pallet
            cases = ceil(max(demand - stock[sku], 0) / lots[sku]) * lots[sku]
            crane += ceil(cases / pallet) + (cases % pallet > 0)
            shuttle += 2 * ceil(cases / tote)
            totes += ceil((stock[sku] + cases) / tote)
            stock[sku] += cases - demand
        loads.append((crane, shuttle, totes))
    return loads


def lots_on_offer(tote, pallet, _):
    return sorted({1, *range(tote, pallet, tote), pallet})


@st.composite
def wave_cases(draw):
    """(waves, packs), with stock in hand, whole pallets ordered, and pallets that are no whole number of totes."""
    totes = draw(st.lists(st.integers(1, 5), min_size=1, max_size=3))
    packs = {
        sku: (tote, draw(st.integers(tote + 1, 4 * tote + 1)), draw(st.sampled_from([0, 0, 2, 7])))
        for sku, tote in zip("ABC", totes, strict=False)
    }
    wave = st.dictionaries(st.sampled_from(list(packs)), st.integers(1, 14), min_size=1)
    return draw(st.lists(wave, min_size=1, max_size=6)), packs
