"""How the solvers that allocate nothing are compiled."""

import re
from collections.abc import Callable
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache

# Kernels allocate nothing, so they can do without reference counts (_nrt), which would cost more
# than the arithmetic. Only the entry points need a Python wrapper, which is slow to compile.
_jit: Any = partial(
    njit, error_model="numpy", fastmath={"contract"}, _nrt=False, no_cfunc_wrapper=True
)
kernel = _jit(no_cpython_wrapper=True)
inlined = _jit(no_cpython_wrapper=True, forceinline=True)
reduction = _jit(no_cpython_wrapper=True, fastmath={"contract", "reassoc"})
# A kernel is compiled again within each one above it, so the upper layers are merged as source.
merged = _jit(inline="always")

_SIBLINGS = re.compile(rb"^from tailhouse_models\.solvers\.(\w+) import", re.M)


class _SharedCodeCache(FunctionCache):
    """numba watches only an entry point's own file, and would miss an edit to those it imports."""

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        own = Path(self._py_func.__code__.co_filename)
        imported = [own.with_stem(name.decode()) for name in _SIBLINGS.findall(own.read_bytes())]
        files = [*imported, own.with_stem("vectors")]
        shared = sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
        return *super()._index_key(sig, codegen), shared


def entry_point(function: Callable[..., Any]) -> Any:
    compiled = _jit(nogil=True, cache=True)(function)
    compiled._cache = _SharedCodeCache(function)
    return compiled
