"""The part of the registry that runs where `measures` is unset."""

from tailhouse import registry

FAMILIES = [name for name, family in registry.FAMILIES.items() if family.is_default]
METHODS = [method for method in registry.METHODS if method.family in (None, *FAMILIES)]
