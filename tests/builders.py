"""What the tests of several planners build their sites from."""

from hypothesis import strategies as st


def order_columns(orders):
    lines = [(f"O{number}", sku) for number, order in enumerate(orders) for sku in order]
    return {"order": [order for order, _ in lines], "sku": [sku for _, sku in lines]}


seeds = st.integers(0, 1000)
