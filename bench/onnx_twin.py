"""Writes the shipped eye-event CNN as ONNX, with the same layers and weights."""

import sys

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper
from safetensors.numpy import load_file

WEIGHTS = "crates/detect/models/eye-events.safetensors"
# As in crates/detect/src/evidence/lids/network.rs. The benchmark checks that the outputs agree.
CONTEXT_DILATIONS = [1, 2, 4, 8, 16, 32, 64]
INPUT_SHAPE = [1, 60, 268]


def twin() -> onnx.ModelProto:
    tensors = load_file(WEIGHTS)
    constants = {
        name: it.ravel() for name, it in tensors.items() if name.endswith("bias")
    }
    # As in crates/detect/src/model/quantised.rs.
    for name in [name for name in tensors if name.endswith("weight")]:
        steps = tensors[f"{name}.steps"][:, None, None]
        constants[name] = (tensors[name].astype(np.float32) - 128) * steps
    constants |= {"end": np.array([2**31]), "time": np.array([2])}
    nodes: list[onnx.NodeProto] = []

    def apply(operator: str, inputs: list[str], **attributes: list[int]) -> str:
        nodes.append(helper.make_node(operator, inputs, [f"value{len(nodes)}"]))
        nodes[-1].attribute.extend(
            helper.make_attribute(*item) for item in attributes.items()
        )
        return str(nodes[-1].output[0])

    def convolve(name: str, source: str, dilation: int = 1) -> str:
        inputs = [source, f"{name}.weight", f"{name}.bias"]
        return apply("Conv", inputs, dilations=[dilation])

    activity = apply("Relu", [convolve("edges", "planes")])
    for number, dilation in enumerate(CONTEXT_DILATIONS, 1):
        name = f"context{number}"
        constants[f"{name}.start"] = np.array([2 * dilation])
        added = apply("Relu", [convolve(name, activity, dilation=dilation)])
        latest = apply("Slice", [activity, f"{name}.start", "end", "time"])
        activity = apply("Add", [added, latest])
    named = apply("Relu", [convolve("naming", activity, dilation=4)])
    logits = convolve("output", named)

    graph = helper.make_graph(
        nodes,
        "eye-events",
        [helper.make_tensor_value_info("planes", TensorProto.FLOAT, INPUT_SHAPE)],
        [helper.make_tensor_value_info(logits, TensorProto.FLOAT, None)],
        [numpy_helper.from_array(values, name) for name, values in constants.items()],
    )
    return helper.make_model(
        graph, ir_version=8, opset_imports=[helper.make_opsetid("", 17)]
    )


if __name__ == "__main__":
    onnx.save(twin(), sys.argv[1])
