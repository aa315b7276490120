"""Which codes are products, and which of them are the same product."""
