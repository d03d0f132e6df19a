"""Times the PyTorch peer on request: a line "predict" or "train" in, a JSON list of milliseconds out.

Usage: pytorch_networks.py PEER_FOLDER THREADS MODEL
"""
import json
import sys
import time

from pytorch_peer import load_peer

torch, net, shape, size = load_peer(*sys.argv[1:])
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
