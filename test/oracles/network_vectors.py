"""Writes a peer network's outputs and gradients for test/models/networks/support.js."""
import json
import os
import pathlib
import sys

import torch

ROOT = pathlib.Path(__file__).parents[2]
sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(os.environ.get("MYOGRAPH_SHARED", ROOT / "../shared")) / "peer"))
import networks as peer  # noqa: E402, F401


def numbers(tensor):
    return [float(f"{value:.7g}") for value in tensor.detach().flatten().tolist()]


def dense(name, layer, read):
    return {f"{name}.weights": read(layer.weight).T, f"{name}.bias": read(layer.bias)}


def write(name, network, windows, ours, settings, state=dict, edges=None):
    """
    `windows` is what the peer takes: [batch, (context,) channels, samples]. `ours(read)` gives the learnt weights under
    our names and in our shapes, passing each parameter through `read`. `state()` gives those that are not learnt.
    """
    def stored(tensors):
        return {key: {"shape": list(value.shape), "data": numbers(value)} for key, value in tensors.items()}

    tensors = stored({**ours(lambda parameter: parameter), **state()})
    logits = network.eval()(windows)
    labels = torch.arange(len(windows)) % logits.shape[1]
    for module in network.modules():
        if isinstance(module, (torch.nn.BatchNorm1d, torch.nn.BatchNorm2d)):
            module.train()
    loss = torch.nn.functional.cross_entropy(network(windows), labels) + getattr(network, "graph_loss", 0)
    loss.backward()
    shaped = (windows if windows.dim() == 4 else windows[:, None]).transpose(2, 3)
    vectors = {
        "settings": settings, "edges": edges, "windows": stored({"": shaped})[""], "labels": labels.tolist(),
        "tensors": tensors, "logits": numbers(logits), "loss": loss.item(),
        "gradients": {key: numbers(value) for key, value in ours(lambda parameter: parameter.grad).items()},
        "parameters": sum(parameter.numel() for parameter in network.parameters()),
    }
    (ROOT / f"test/fixtures/networks/{name}.json").write_text(json.dumps(vectors, separators=(",", ":")) + "\n")
