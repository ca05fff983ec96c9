"""Limits that the system sets on this process, each in its own way."""

import ctypes
import sys
from contextlib import suppress

# JOBOBJECT_EXTENDED_LIMIT_INFORMATION of 64-bit Windows, as words of eight bytes.
_WORDS, _USER_TIME, _FLAGS, _PROCESS_MEMORY = 18, 0, 2, 14
_LIMIT_TIME, _LIMIT_MEMORY, _EXTENDED_LIMITS = 0x2, 0x100, 9
_TICKS_A_SECOND = 10_000_000


def limit_this_process(memory_bytes: int, cpu_seconds: int) -> None:
    if sys.platform == "win32":
        limits = (ctypes.c_uint64 * _WORDS)()
        limits[_FLAGS] = _LIMIT_TIME | _LIMIT_MEMORY
        limits[_USER_TIME], limits[_PROCESS_MEMORY] = cpu_seconds * _TICKS_A_SECOND, memory_bytes
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, ctypes.sizeof(limits))
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(kernel.GetCurrentProcess()))
    else:
        import resource

        with suppress(ValueError, OSError):  # macOS has no such limit
            resource.setrlimit(resource.RLIMIT_DATA, (memory_bytes, memory_bytes))
        resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))
