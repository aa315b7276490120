"""The plain words that the window shows for a column's name. Exports keep the names themselves."""

import re

# Only those that would not read well word by word.
HEADINGS = {
    "name": "Product",
    "sku_a": "SKU",
    "sku_b": "Other SKU",
    "distance": "Walking (m)",
    "held_out": "Kept for the test",
    "held_out_baseline": "Baseline, test orders",
    "held_out_visits": "Visits, test orders",
    "held_out_saved_percent": "Saved, test orders (%)",
    "paper_later_saved_percent": "Saved later, in the paper (%)",
    "paper_saved_percent": "Saved, in the paper (%)",
    "paper_row": "Row of the paper",
    "first_need_trips": "Trips in first-need order",
    "random_fill_visits": "Visits with a random fill",
    "today_hours": "Hours today",
    "plan_hours": "Hours in the plan",
    "saved_hours": "Hours saved",
    "metres_in_plan": "Metres in the plan",
    "cart_orders": "Orders a cart",
    "utilisation_percent": "Busy (%)",
    "policy": "Refilled by",
    "tote_stock": "In the totes",
    "baseline_lot": "Lot compared with",
    "longest_wave_hours": "Longest wave (h)",
    "cycle_seconds": "A task takes (s)",
    "times_chance": "Times as often as by chance",
}
WORDS = {"sku": "SKU", "skus": "SKUs", "rgv": "RGV", "percent": "(%)"}


def heading(name: object) -> str:
    """Words a column's name, as "Crane tasks" for crane_tasks. One that is no such name stays as it is."""
    if not re.fullmatch(r"[a-z][a-z0-9_]*", text := str(name)):
        return text
    words = HEADINGS.get(text) or " ".join(WORDS.get(word, word) for word in text.split("_"))
    return words[0].upper() + words[1:]
