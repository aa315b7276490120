"""Where each SKU goes in the picking aisles."""
