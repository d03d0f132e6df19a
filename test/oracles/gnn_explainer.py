"""Makes test/fixtures/networks/gnn-explainer.json: mask gradients and fitted masks, by autograd, for the network in emg-gnn.json."""
import json

import torch
from emg_gnn import adjacency, network
from network_vectors import ROOT, numbers

stored = json.loads((ROOT / "test/fixtures/networks/emg-gnn.json").read_text())
tensor = lambda entry: torch.tensor(entry["data"]).view(entry["shape"])
windows = tensor(stored["windows"])[:, 0].transpose(1, 2)
# Writing that file moved the running moments on.
for name, norm in {"head.dense1": network.head[1], "head.dense2": network.head[4]}.items():
    norm.running_mean, norm.running_var = tensor(stored["tensors"][f"{name}.moments"])
network.eval()
classes = network(windows).argmax(1)
targets, sources = adjacency.nonzero().T
degrees = adjacency.sum(1, keepdim=True).clamp_min(1)


def entropy(mask):
    return -(mask * mask.log() + (1 - mask) * (1 - mask).log()).mean()


def loss(edge_logits, feature_logits):
    total = 0
    for window, own, m, f in zip(windows, classes, edge_logits.sigmoid(), feature_logits.sigmoid()):
        network.mean = torch.zeros_like(adjacency).index_put((targets, sources), m) / degrees
        fit = -network((window * f)[None]).log_softmax(1)[0, own]
        total = total + fit + 0.005 * m.sum() + entropy(m) + f.mean() + 0.1 * entropy(f)
    return total


shapes = (len(windows), len(targets)), (len(windows), windows.shape[2])
logits = [torch.randn(shape, requires_grad=True) for shape in shapes]
loss(*logits).backward()
fitted = [torch.zeros(shape, requires_grad=True) for shape in shapes]
optimiser = torch.optim.Adam(fitted, lr=0.01)
for _ in range(20):
    optimiser.zero_grad()
    loss(*fitted).backward()
    optimiser.step()

masks = lambda pair: {"edges": numbers(pair[0]), "features": numbers(pair[1])}
vectors = {"classes": classes.tolist(), "logits": masks(logits), "gradients": masks([each.grad for each in logits]),
           "fitted": numbers(fitted[0].sigmoid())}
(ROOT / "test/fixtures/networks/gnn-explainer.json").write_text(json.dumps(vectors, separators=(",", ":")) + "\n")
