"""Makes test/fixtures/networks/temporal.json: STGCN-GR and PCS-EMGNet from the peer, LSTM and ResNet from torch.nn.

These networks are too large to store. Their weights and windows come from a generator that
test/models/networks/temporal.test.js runs too, and of each gradient a spread of KEPT values is stored.
"""
import json
import math
import sys

import torch
import torch.nn.functional as F
from network_vectors import ROOT, dense, numbers, peer
from torch import nn

KEPT = int(sys.argv[1]) if len(sys.argv) > 1 else 24
torch.set_default_dtype(torch.float64)


def generated(shape, seed, centre, spread):
    """Park and Miller's generator, rounded to float32."""
    state, values = 1 + 7919 * seed * seed, []
    for _ in range(math.prod(shape)):
        state = state * 48271 % 2147483647
        values.append(centre + spread * (2 * state / 2147483647 - 1))
    return torch.tensor(values).float().double().reshape(shape)


def convolution(name, layer, read):
    """[outputs, inputs, *taps] to [*taps, inputs] x outputs."""
    found = {f"{name}.weights": read(layer.weight).movedim(1, -1).flatten(1).T}
    return found if layer.bias is None else {**found, f"{name}.bias": read(layer.bias)}


def norm(name, layer, read):
    return {f"{name}.gain": read(layer.weight), f"{name}.shift": read(layer.bias)}


def case(network, ours, shape, settings, state=dict):
    """`shape` is [batch, context, samples, channels]; `ours(read)` is as in network_vectors.write."""
    parameters = list(network.parameters())
    flat = nn.utils.parameters_to_vector(parameters).detach()
    places = torch.arange(len(flat)).split([parameter.numel() for parameter in parameters])
    place_of = {parameter: place.view_as(parameter) for parameter, place in zip(parameters, places)}
    recipes = {}
    for seed, (name, place) in enumerate(ours(place_of.get).items(), 1):
        spread = (3 / len(place)) ** 0.5 if place.dim() == 2 else 0.3
        recipes[name] = [list(place.shape), seed, int(name.endswith(".gain")), spread]
        flat[place] = generated(*recipes[name])
    nn.utils.vector_to_parameters(flat, parameters)
    for seed, (name, layer) in enumerate(state().items(), 300):
        recipes[name] = [[2, layer.num_features], seed, 0.5, 0.4]
        layer.running_mean, layer.running_var = generated(*recipes[name])

    recipe = [shape, 500, 0, 2]
    windows = generated(*recipe)
    windows = windows if isinstance(network, ResNet) else windows.flatten(1, 2).transpose(1, 2)
    logits = network.eval()(windows)
    for layer in state().values():
        layer.train()
    loss = F.cross_entropy(network(windows), torch.arange(len(windows)) % logits.shape[1])
    loss.backward()
    gradients = {}
    for name, gradient in ours(lambda parameter: parameter.grad).items():
        every = gradient.numel() // KEPT | 1
        gradients[name] = {"every": every, "values": numbers(gradient.flatten()[::every])}
    return {"settings": settings, "windows": recipe, "tensors": recipes, "parameters": len(flat),
            "logits": numbers(logits), "loss": loss.item(), "gradients": gradients}


def stgcn_gr():
    network = peer.StgcnGr(channels=19, classes=4)

    def ours(read):
        layers = {"temporal": network.temporal, "spatial": network.spatial,
                  "head.dense": network.head[2], "output": network.head[4]}
        found = norm("norm", network.norm, read)
        for name, layer in layers.items():
            found.update(dense(name, layer, read))
        return found

    return case(network, ours, [3, 1, 41, 19], {"width": 16, "kernelSamples": 5, "dropout": 0.5})


def pcs_emgnet():
    network = peer.PcsEmgNet(channels=3, classes=4)

    def ours(read):
        found = {}
        for name in ("patch", "mix", "importance", "partial"):
            found.update(convolution(name, getattr(network, name), read))
        values, gates = (convolution("selection", layer, read) for layer in (network.select, network.gate))
        found.update({name: torch.cat([values[name], gates[name]], -1) for name in values})
        for name, index in {"head.dense1": 0, "head.dense2": 4}.items():
            found.update({**dense(name, network.head[index], read), **norm(name, network.head[index + 2], read)})
        return {**found, **dense("output", network.head[8], read)}

    settings = {"width": 128, "kernelSamples": 10, "strideSamples": 6, "dropout": 0.2,
                "partialBlock": True, "channelSelection": True}
    return case(network, ours, [3, 1, 61, 3], settings)


class Lstm(nn.Module):
    """torch's own LSTM. It has a second bias in each layer, which is held at zero."""

    def __init__(self, channels, classes, width, depth):
        super().__init__()
        self.inputs = nn.ModuleList(nn.Linear(n, 4 * width) for n in [channels] + [width] * (depth - 1))
        self.recurrent = nn.ModuleList(nn.Linear(width, 4 * width, bias=False) for _ in range(depth))
        self.output = nn.Linear(width, classes)

    def forward(self, x):
        weights = [tensor for w, u in zip(self.inputs, self.recurrent)
                   for tensor in (w.weight, u.weight, w.bias, torch.zeros_like(w.bias))]
        rest = torch.zeros(len(self.inputs), len(x), self.output.in_features)
        hidden = torch.lstm(x.transpose(1, 2), (rest, rest), weights, True, len(self.inputs), 0.0, True, False, True)[0]
        return self.output(hidden[:, -1])


def lstm():
    network = Lstm(channels=5, classes=4, width=9, depth=4)

    def ours(read):
        found = dense("output", network.output, read)
        for layer, (inputs, recurrent) in enumerate(zip(network.inputs, network.recurrent), 1):
            found.update({**dense(f"lstm{layer}", inputs, read), f"lstm{layer}.recurrent": read(recurrent.weight).T})
        return found

    return case(network, ours, [3, 2, 7, 5], {"width": 9, "depth": 4})


class ResNet(nn.Module):
    def __init__(self, colours, classes, width, blocks):
        super().__init__()
        self.units = {}
        self.stem = self.unit("stem", colours, width, 7, 2)
        self.blocks, features = nn.ModuleList(), width
        for stage, count in enumerate(blocks):
            for block in range(count):
                name, inner, stride = f"stage{stage + 1}.{block + 1}", width << stage, 2 if stage and not block else 1
                residual = nn.Sequential(
                    self.unit(f"{name}.reduce", features, inner, 1), nn.ReLU(),
                    self.unit(f"{name}.spatial", inner, inner, 3, stride), nn.ReLU(),
                    self.unit(f"{name}.expand", inner, 4 * inner, 1))
                shortcut = nn.Identity() if block else self.unit(f"{name}.shortcut", features, 4 * inner, 1, stride)
                self.blocks.append(nn.ModuleList([residual, shortcut]))
                features = 4 * inner
        self.output = nn.Linear(features, classes)

    def unit(self, name, inputs, outputs, size, stride=1):
        layer = nn.Conv2d(inputs, outputs, size, stride, size // 2, bias=False)
        self.units[name] = nn.Sequential(layer, nn.BatchNorm2d(outputs))
        return self.units[name]

    def forward(self, x):
        x = F.max_pool2d(self.stem(x).relu(), 3, 2, 1)
        for residual, shortcut in self.blocks:
            x = (residual(x) + shortcut(x)).relu()
        return self.output(x.mean((2, 3)))


def resnet():
    network = ResNet(colours=2, classes=4, width=3, blocks=[1, 2, 2, 1])

    def ours(read):
        found = dense("output", network.output, read)
        for name, (layer, batch_norm) in network.units.items():
            found.update({**convolution(name, layer, read), **norm(name, batch_norm, read)})
        return found

    def state():
        return {f"{name}.moments": unit[1] for name, unit in network.units.items()}

    return case(network, ours, [4, 2, 43, 34], {"width": 3, "depth": 20}, state)


cases = {"stgcn-gr": stgcn_gr(), "pcs-emgnet": pcs_emgnet(), "lstm": lstm(), "resnet50": resnet()}
(ROOT / "test/fixtures/networks/temporal.json").write_text(json.dumps(cases, separators=(",", ":")) + "\n")
