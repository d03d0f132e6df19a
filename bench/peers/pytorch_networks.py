"""Times the PyTorch peer on request: a line "predict" or "train" in, a JSON list of milliseconds out.

Usage: pytorch_networks.py PEER_FOLDER THREADS MODEL
"""
import contextlib
import io
import json
import runpy
import sys
import time

folder, threads, model = sys.argv[1:]
sys.dont_write_bytecode = True
sys.path.insert(0, folder)
# The peer's own script sets up threads and the allocator and holds the sizes. It insists on timing one model: the quickest.
sys.argv = ["speed.py", "--threads", threads, "emg-gnn"]
with contextlib.redirect_stdout(io.StringIO()):
    peer = runpy.run_path(f"{folder}/speed.py")
torch = peer["torch"]
build, shape, size = peer["CASES"][model]
net = build()
batch, adam = torch.randn(size, *shape), torch.optim.Adam(net.parameters())


def train():
    adam.zero_grad()
    loss = torch.nn.functional.cross_entropy(net(batch), torch.arange(size) % 10)
    (loss + getattr(net, "graph_loss", 0)).backward()
    adam.step()


def times(work, least, budget_seconds):
    found, end = [], time.perf_counter() + budget_seconds
    while len(found) < least or time.perf_counter() < end:
        start = time.perf_counter()
        work()
        found.append(1000 * (time.perf_counter() - start))
    return found


for line in sys.stdin:
    training = line.strip() == "train"
    net.train(training)
    with torch.inference_mode(not training):
        print(json.dumps(times(train, 1, 0.3) if training else times(lambda: net(batch[:1]), 5, 0.15)), flush=True)
