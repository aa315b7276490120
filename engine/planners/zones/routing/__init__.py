"""How pickers walk. `route` has the interface, and each routing policy has a module of its own."""
