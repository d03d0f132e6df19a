"""Makes test/fixtures/networks/cnn-mstgcn.json."""
import torch
from network_vectors import dense, peer, write

CONTEXT, NODES, SAMPLES, WIDTH, DENSE = 3, 6, 7, 5, 4

torch.manual_seed(1)
distances = peer.distance_adjacency(3, 2)  # [target, source]
network = peer.CnnMstgcn(distances, SAMPLES, classes=3, context=CONTEXT, width=WIDTH)
# A narrow dense layer keeps the file small.
network.head[2], network.head[3] = torch.nn.Linear(2 * CONTEXT * NODES * WIDTH, DENSE), torch.nn.Linear(DENSE, 3)
views = {"functional": network.functional, "distance": network.distance}
# At their first values both attentions are almost uniform, and their gradients are too small to check.
for parameter in network.parameters(recurse=False):
    torch.nn.init.uniform_(parameter, -0.6, 0.6)
for mix in (network.mix_q, network.mix_p):
    torch.nn.init.uniform_(mix, -3, 3)
for view in views.values():
    torch.nn.init.uniform_(view.theta.weight, -1.5, 1.5)
    torch.nn.init.uniform_(view.norm.weight, 0.5, 1.5)
    torch.nn.init.uniform_(view.norm.bias, -0.3, 0.3)
torch.nn.init.uniform_(network.head[3].weight, -3, 3)
# Weights of both signs put pairs on each side of the ReLU, and a heavier graph loss shows in the gradients.
network.w.data = torch.tensor([0.9, -0.8, 0.5, -0.6, 0.3])
network.register_forward_hook(lambda module, *_: setattr(module, "graph_loss", 100 * module.graph_loss))


def ours(read):
    found = {**dense("cnn", network.embed, read), "functional.w": read(network.w)}
    for name, letter, matrix in (("temporal", "u", "q"), ("spatial", "v", "p")):
        for key in (f"{letter}1", f"{letter}2", f"{letter}3"):
            value = read(getattr(network, key))
            found[f"{name}.{key}"] = value.reshape(len(value), -1)
        for key in ("mix", "bias"):
            found[f"{name}.{key}"] = read(getattr(network, f"{key}_{matrix}"))
    for name, view in views.items():
        found[f"{name}.theta.weights"] = read(view.theta.weight).T
        found[f"{name}.temporal.weights"] = read(view.temporal.weight)[..., 0].permute(2, 1, 0).flatten(0, 1)
        found[f"{name}.temporal.bias"] = read(view.temporal.bias)
        found.update({f"{name}.gain": read(view.norm.weight), f"{name}.shift": read(view.norm.bias)})
    found.update({**dense("head.dense", network.head[2], read), **dense("output", network.head[3], read)})
    # The peer joins the views node by node; we put one whole view after the other.
    by_node = found["head.dense.weights"].reshape(CONTEXT * NODES, 2, WIDTH, -1)
    found["head.dense.weights"] = by_node.transpose(0, 1).flatten(0, 2)
    return found


edges = [{"source": source, "target": target, "weight": distances[target, source].item()}
         for target, source in distances.nonzero().tolist()]
settings = {"without": "nothing", "width": WIDTH, "chebyshevTerms": 3, "contextKernel": 3, "denseWidth": DENSE,
            "graphLoss": 1e-2, "dropout": 0.5}
write("cnn-mstgcn", network, 2 * torch.randn(5, CONTEXT, NODES, SAMPLES), ours, settings, edges=edges)
assert all(parameter.grad.abs().max() > 1e-2 for parameter in network.parameters()), "a gradient is too small to check"
