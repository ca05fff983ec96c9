"""The part of the registry that runs where `measures` is unset."""

from tailhouse import registry

FAMILIES = [name for name, family in registry.FAMILIES.items() if family.is_default]
# V-Lab's beta takes the place of the lasting one, so no study has both.
METHODS = [
    method
    for method in registry.METHODS
    if method.family in (None, *FAMILIES)
    and not (method.switch and method.switch.setting == "srisk.beta")
]
