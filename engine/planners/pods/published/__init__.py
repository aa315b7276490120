"""The methods of Li, Deng and Ma (2024). As in their paper, an *item* is one slot's load of an incoming SKU."""
