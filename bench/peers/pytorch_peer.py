"""Builds one of the PyTorch versions of the networks, at its paper's size."""
import contextlib
import io
import runpy
import sys


def load_peer(folder, threads, model):
    """Gives torch, the network, the shape of a window and the size of a batch."""
    sys.dont_write_bytecode = True
    sys.path.insert(0, folder)
    # The peer's own script sets up threads and the allocator and holds the sizes. It insists on timing one model: the quickest.
    sys.argv = ["speed.py", "--threads", threads, "emg-gnn"]
    with contextlib.redirect_stdout(io.StringIO()):
        peer = runpy.run_path(f"{folder}/speed.py")
    build, shape, size = peer["CASES"][model]
    return peer["torch"], build(), shape, size
