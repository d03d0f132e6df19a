"""Writes one of the PyTorch peers as an ONNX file for a single window, and prints a window with PyTorch's answer as JSON.

Usage: onnx_export.py PEER_FOLDER MODEL FILE [CHANNELS SAMPLES GESTURES WIDTH DEPTH]
The sizes are for EMG-GNN alone.
"""
import json
import sys
import warnings

from pytorch_peer import load_peer

folder, model, file, *sizes = sys.argv[1:]
torch, net, shape, _ = load_peer(folder, "1", model)
if sizes:
    channels, samples, *others = map(int, sizes)
    # The peer passes messages by a dense product, so any graph takes the same time.
    net, shape = type(net)(torch.rand(channels, channels), samples, *others), (channels, samples)
net.eval()
window = torch.randn(1, *shape)
case = {"shape": window.shape, "window": window.flatten().tolist(), "logits": net(window)[0].tolist()}
layer_norm = torch.nn.functional.layer_norm


def layer_norm_with_gain(x, features, weight=None, bias=None, eps=1e-5):
    """ONNX's own operator, which is the quickest, needs a gain."""
    if weight is None:
        weight, bias = torch.ones(features), torch.zeros(features)
    return layer_norm(x, features, weight, bias, eps)


def unfold_by_index(x, _last_axis, size, step):
    """The exporter would make a slice for each step, and puts them on the wrong axis."""
    return x[..., torch.tensor([range(start, start + size) for start in range(0, int(x.shape[-1]) - size + 1, step)])]


torch.nn.functional.layer_norm = layer_norm_with_gain
torch.Tensor.unfold = unfold_by_index
# The tracer warns that sizes become constants, which is what lets ONNX Runtime fold them.
warnings.simplefilter("ignore")
torch.onnx.export(net, window, file, input_names=["window"], output_names=["logits"], opset_version=17)
print(json.dumps(case))
