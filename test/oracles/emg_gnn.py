"""Makes test/fixtures/networks/emg-gnn.json."""
import torch
from network_vectors import dense, peer, write

torch.manual_seed(1)
adjacency = peer.grid_adjacency(3, 2)  # [target, source]
adjacency[0] = 0  # a node that receives nothing
adjacency[3, 4] = 0  # an edge in one direction only
network = peer.EmgGnn(adjacency, samples=5, classes=3, width=7, depth=3)
norms = {"head.dense1": network.head[1], "head.dense2": network.head[4]}
for norm in norms.values():
    for tensor in (norm.weight, norm.running_var):
        torch.nn.init.uniform_(tensor, 0.5, 1.5)
    for tensor in (norm.bias, norm.running_mean):
        torch.nn.init.uniform_(tensor, -0.3, 0.3)


def ours(read):
    found = {}
    for layer, (neighbour, root) in enumerate(zip(network.neighbours, network.roots), 1):
        found[f"sage{layer}.weights"] = torch.cat([read(neighbour.weight).T, read(root.weight).T])
        found[f"sage{layer}.bias"] = read(neighbour.bias)
    for name, index in {"head.dense1": 0, "head.dense2": 3, "head.dense3": 6, "output": 8}.items():
        found.update(dense(name, network.head[index], read))
    for name, norm in norms.items():
        found.update({f"{name}.gain": read(norm.weight), f"{name}.shift": read(norm.bias)})
    return found


def state():
    return {f"{name}.moments": torch.stack([norm.running_mean, norm.running_var]) for name, norm in norms.items()}


edges = [{"source": source, "target": target} for target, source in adjacency.nonzero().tolist()]
write("emg-gnn", network, 4 * torch.randn(7, 6, 5), ours, {"width": 7, "depth": 3, "dropout": 0.5}, state, edges)
