"""How pickers walk. `route` has the interface, and each routing policy has a module of its own."""

from importlib import import_module

from engine.planners.zones.layout import Layout
from engine.planners.zones.routing.route import Route


def route_for(layout: Layout, name: str | None = None) -> Route:
    """Returns the route of this name, by default the site's own. It is loaded only now, as it loads numba."""
    words = (name or layout.site.settings["route"]).split("-")
    module = import_module(f"{__name__}.{'_'.join(words)}_route")
    route: Route = getattr(module, f"{''.join(word.title() for word in words)}Route")(layout)
    return route
