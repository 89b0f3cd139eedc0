"""LLVM's part: optimising a translated kernel into an object file, and linking one in."""

import ctypes
import inspect
from collections.abc import Callable
from typing import Any

import llvmlite
from llvmlite import binding as llvm

from explorer.engine.compiler.language import FAULTS

_ENTRY = "kernel"


def compile_kernel(kernel: Callable[..., Any]) -> bytes:
    from explorer.engine.compiler.statements import translate

    machine = _machine()
    module = llvm.parse_assembly(translate(kernel, _ENTRY), _context())
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    tuning = llvm.create_pipeline_tuning_options(speed_level=2)
    tuning.loop_unrolling = False  # it doubles the time, and the loops are short
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    return bytes(machine.emit_object(module))


def link(kernel: Callable[..., Any], code: bytes) -> Any:
    """The kernel as a function. A record is passed as the address of its words."""
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine())
    if not (object_file := llvm.ObjectFileRef.from_data(code)):  # llvmlite would use the null
        raise RuntimeError("LLVM cannot read its machine code")
    engine.add_object_file(object_file)
    engine.finalize_object()
    signature = inspect.signature(kernel)
    numbers: dict[type, Any] = {int: ctypes.c_int64, bool: ctypes.c_int64, float: ctypes.c_double}
    prototype = ctypes.CFUNCTYPE(
        numbers.get(signature.return_annotation, ctypes.c_int64),
        *(numbers.get(each.annotation, ctypes.c_void_p) for each in signature.parameters.values()),
        ctypes.POINTER(ctypes.c_int64),
    )
    if not (address := engine.get_function_address(_ENTRY)):
        raise RuntimeError("LLVM finds no function in its machine code")
    function: Any = prototype(address)
    function.engine = engine  # which owns the code

    def call(*arguments: float) -> Any:
        result = function(*arguments, fault := ctypes.c_int64())
        if fault.value:
            error, message = FAULTS[fault.value]
            raise error(message)
        return result

    return call


def _context() -> Any:
    if hasattr(llvmlite, "opaque_pointers_enabled"):
        # 0.44, whose public switch is for the whole process, and so for the caller's Numba too.
        return llvm.ContextRef(llvm.ffi.lib.LLVMPY_ContextCreate(True))
    return llvm.create_context()


def _machine() -> Any:
    """For any processor of this architecture, since machines of a cluster may share a cache."""
    try:
        llvm.check_jit_execution()  # linking would not notice, and the first call would crash
    except OSError as error:
        raise OSError("this system does not allow executable memory") from error
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
