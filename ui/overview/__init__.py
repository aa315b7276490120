"""The Overview page: where each question stands, and the orders at a glance."""
