"""The real worker, with a solver that misbehaves as the request's seed tells it to."""

import ctypes
import os
import sys
import time
import types

LAYOUT = [[100, 500], [100, 300], [100, 100]]
BEHAVIOURS = (
    "answers",
    "hangs",
    "holds_the_gil",
    "floods",
    "prints",
    "hangs_at_once",
    "crashes",
    "crashes_at_once",
    "raises",
    "explains",
    "refuses",
    "runs_out_of_memory",
    "swells",
    "reads_its_input",
)


def perform(request, deadline, memory_mb, emit):
    from core.errors import InputError

    behaviour = BEHAVIOURS[request.options.seed]
    if behaviour in ("answers", "hangs", "holds_the_gil", "floods", "prints", "crashes", "raises"):
        emit(0, {"layout": LAYOUT, "model_power_kw": 1000.0, "found_by": "search"})
    match behaviour:
        case "answers":
            emit(0, {"bound_kw": 1000.0, "message": f"{os.getpid()} {deadline - time.monotonic()}"})
        case "hangs" | "hangs_at_once":
            time.sleep(600)
        case "holds_the_gil":
            if sys.platform == "win32":
                ctypes.PyDLL("kernel32").Sleep(600_000)
            ctypes.PyDLL(None).sleep(600)
        case "floods":
            while True:
                emit(0, {"bound_kw": 2000.0})
        case "prints":
            os.write(1, b'{"done": true}\nhalf a line')
            print("noise " * 100_000, flush=True)
            emit(0, {"bound_kw": 1100.0})
        case "crashes" | "crashes_at_once":
            os._exit(9)
        case "raises":
            raise RuntimeError("a fault")
        case "explains":
            raise InputError("This cannot be done: do that.")
        case "refuses":
            emit(0, {"refusal": "infeasible", "message": "Only 2 fit."})
        case "runs_out_of_memory":
            raise MemoryError
        case "swells":
            ballast = b"x" * int(memory_mb * 1e6)
            time.sleep(600 + len(ballast) % 2)
        case "reads_its_input":
            emit(0, {"message": f"It read {len(os.read(0, 1))} bytes."})


def warm_up(on_compiling):
    if os.environ.get("SCRIPTED_START") == "fails":
        raise ImportError("no solver")
    if os.environ.get("SCRIPTED_START") == "compiles":
        on_compiling()
        time.sleep(1)


if __name__ == "__main__":
    import core.jobs
    from core.jobs import worker

    core.jobs.tasks = types.SimpleNamespace(perform=perform, warm_up=warm_up)
    worker.main()
