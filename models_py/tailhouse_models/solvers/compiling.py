"""How the solvers are compiled. It reaches into numba, so only one release of that is allowed."""

import re
from collections.abc import Callable
from functools import partial
from hashlib import sha256
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from numba import njit, types
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _Code(JITCodeLibrary):
    """An entry point and all that it calls, optimised once. numba would do so three times."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _InnerCode(_Code):
    """A kernel that only others call. numba would optimise and assemble it at every layer."""

    codegen: Any = SimpleNamespace(set_env=lambda *_: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _compiler_of(code: type[_Code]) -> type[Compiler]:
    class OwnCompiler(Compiler):
        def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
            library = code(target.codegen(), "kernel")
            library.enable_object_caching()
            super().__init__(typing, target, library, *rest)

    return OwnCompiler


# Kernels allocate nothing, so they can do without reference counts (_nrt), which would cost more
# than the arithmetic. Only the entry points need a Python wrapper, which is slow to compile.
_jit: Any = partial(
    njit, error_model="numpy", fastmath={"contract"}, _nrt=False, no_cfunc_wrapper=True
)


def inner(**options: Any) -> Any:
    """numba would compile it again for each constant that it is called with."""

    def decorate(function: Callable[..., Any]) -> Any:
        compiler = _compiler_of(_InnerCode)
        compiled = _jit(no_cpython_wrapper=True, pipeline_class=compiler, **options)(function)
        template_of = compiled.get_call_template
        compiled.get_call_template = lambda args, named: template_of(
            tuple(map(types.unliteral, args)), named
        )
        return compiled

    return decorate


kernel = inner()
inlined = inner(forceinline=True)
reduction = inner(fastmath={"contract", "reassoc"})

_SIBLINGS = re.compile(rb"^from tailhouse_models\.solvers\.(\w+) import", re.M)


class _SharedCodeCache(FunctionCache):
    """numba watches only an entry point's own file, and would miss an edit to those it imports."""

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        own = Path(self._py_func.__code__.co_filename)
        imported = [own.with_stem(name.decode()) for name in _SIBLINGS.findall(own.read_bytes())]
        files = [*imported, own.with_stem("vectors")]
        shared = sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
        return *super()._index_key(sig, codegen), shared


def entry_point(function: Callable[..., Any], **options: Any) -> Any:
    compiled = _jit(nogil=True, cache=True, pipeline_class=_compiler_of(_Code), **options)(function)
    compiled._cache = _SharedCodeCache(function)
    return compiled
