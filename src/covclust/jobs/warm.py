"""Start a local run's jobs from one process that has their libraries loaded.

Importing pandas, numba or Matplotlib takes longer than most jobs' work. So a job hands its arguments and
its standard streams to a server, which forks and runs it. The job is still a process of its own. Where there
is no server, as on a cluster or under conda, it runs the same function itself.
"""

import gc
import json
import os
import signal
import socket
import struct
import sys
import threading
from contextlib import suppress
from importlib import import_module

#: The variable that holds the server's address: a Linux socket that has no file and dies with the server.
ADDRESS = "COVCLUST_SERVER"

#: A process with threads is not safe to fork. The last of these is for Arrow's memory allocator.
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1") | {
    "JE_ARROW_MALLOC_CONF": "background_thread:false"
}
#: What these libraries load only when they are first used.
_LATE_IMPORTS = {
    "pandas": ["pyarrow.parquet", "pyarrow.dataset", "pyarrow.pandas_compat"],
    "numba": ["scipy.optimize", "scipy.linalg"],
    "matplotlib": ["matplotlib.backends.backend_agg", "matplotlib.backends.backend_pdf", "fontTools.subset"],
}


def hand_over(arguments: list[str]) -> int | None:
    """The status of the job once the server has run it, or None if no server took it."""
    if ADDRESS not in os.environ:
        return None
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as connection:
        try:
            connection.connect(f"\0{os.environ[ADDRESS]}")
            if not _same_user(connection):
                return None
            request = json.dumps([arguments, os.getcwd(), dict(os.environ)])  # noqa: PTH109
            socket.send_fds(connection, [request.encode()], [0, 1, 2])
            if connection.recv(16) != b"started":
                return None
        except OSError:
            return None
        if not (status := connection.recv(16)):
            print(f"The {arguments[-2]} job was killed, perhaps for want of memory.", file=sys.stderr)
        return int(status or 1)


def serve(listener: socket.socket) -> None:
    """Fork for each job, until the process that holds the other end of standard input ends."""
    from select import select

    os.environ.update(ONE_THREAD)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, _reap)
    gc.disable()
    while sys.stdin not in select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection:
            if not _same_user(connection):
                continue
            request, streams, *_ = socket.recv_fds(connection, 1 << 20, 3)
            if request:
                arguments, folder, variables = json.loads(request)
                _load(arguments[-2])
                if os.fork() == 0:
                    listener.close()
                    _become_job(connection, streams, arguments, folder, variables)
            for stream in streams:
                os.close(stream)


def _reap(*_: object) -> None:
    """Waiting for jobs that have ended is what lets `time` count their work."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _load(stage: str) -> None:
    with suppress(Exception):  # The job meets the same error, and logs it.
        import_module("covclust.jobs.runner")
        import_module(f"covclust.stages.{stage}")
        for library in _LATE_IMPORTS.keys() & sys.modules.keys():
            for module in _LATE_IMPORTS[library]:
                import_module(module)
        if "numba" in sys.modules:
            import_module("numba.core.registry").cpu_target.target_context.refresh()
    gc.freeze()  # or each job's collector would touch, and so copy, every page


def _become_job(
    connection: socket.socket,
    streams: list[int],
    arguments: list[str],
    folder: str,
    variables: dict[str, str],
) -> None:
    try:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        gc.enable()
        for number, stream in enumerate(streams):
            os.dup2(stream, number)
        os.chdir(folder)
        os.environ.update(variables)
        connection.send(b"started")
        threading.Thread(target=_end_with_client, args=[connection], daemon=True).start()
        status = import_module("covclust.jobs.runner").run_stage(arguments)
        sys.stdout.flush()
        connection.send(b"%d" % status)
    except BaseException:
        sys.excepthook(*sys.exc_info())
    finally:
        os._exit(0)


def _end_with_client(connection: socket.socket) -> None:
    with suppress(OSError):
        connection.recv(1)
    os._exit(1)


def _same_user(connection: socket.socket) -> bool:
    _, user, _ = struct.unpack("iII", connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12))
    return user == os.geteuid()


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)  # There is nothing to save, and unloading the libraries takes a second.
