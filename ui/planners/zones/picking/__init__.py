"""The choice of how the warehouse picks."""
