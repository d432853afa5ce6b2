"""Real textures, with the sampler state that a node asks of its renderer."""

import ctypes
import functools
import random
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import MaterialX as mx
import numpy as np

from .. import opengl
from ..document import Element, data_library
from ..flatten import with_defaults
from ..graph import Literal, Node, Value
from ..scene import Array

_TEXTURE_2D, _WRAP_S, _WRAP_T, _BORDER_COLOR = 0x0DE1, 0x2802, 0x2803, 0x1004
_NEAREST, _LINEAR = 0x2600, 0x2601
_WRAPS = {"constant": 0x812D, "clamp": 0x812F, "periodic": 0x2901, "mirror": 0x8370}
# That of the USD nodes, whose border is transparent.
_WRAPS["black"] = _WRAPS["constant"]


class Sampler(NamedTuple):
    """A texture and how it is read. Without a file, it is all of the border."""

    file: str
    address: tuple[str, str] = ("periodic", "periodic")
    is_nearest: bool = False
    border: tuple[float, ...] = (0.0, 0.0, 0.0, 1.0)


def texels(file: str) -> Array:
    """Random 8-bit colours, indexed by row from the bottom, column and component."""
    data = random.Random(file).randbytes(5 * 7 * 4)
    return np.frombuffer(data, np.uint8).reshape(5, 7, 4) / 255


def _literals(definition: Element, given: Mapping[str, Value]) -> dict[str, Literal]:
    values = with_defaults(definition, given).items()
    return {name: value for name, value in values if isinstance(value, Literal)}


def _lookups(
    definition: Element, given: Mapping[str, Value], file: str
) -> Iterator[dict[str, Literal]]:
    """The settings of the primitive nodes that the input `file` reaches."""
    settings = _literals(definition, given)
    graph = definition.getImplementation("genglsl")
    if not isinstance(graph, mx.NodeGraph):
        yield settings
        return
    for node in graph.getNodes():
        passed = {
            port.getName(): settings[port.getInterfaceName()]
            for port in node.getInputs()
            if port.getInterfaceName() in settings
        } | {
            port.getName(): Literal("string", text=port.getValueString())
            for port in node.getInputs()
            if port.getType() == "string" and port.getValueString()
        }
        for port in node.getInputs():
            if port.getInterfaceName() == file:
                yield from _lookups(node.getNodeDef(), passed, port.getName())


def samplers(node: Node) -> dict[str, Sampler]:
    """What MaterialX's renderer binds for each file input of a node.

    It has no cubic filter, and takes the linear one.
    """
    definition = data_library().getNodeDef(node.definition)
    found = {}
    for port in definition.getActiveInputs():
        if port.getType() == "filename":
            settings = next(_lookups(definition, node.inputs, port.getName()))
            texts = {name: literal.text for name, literal in settings.items()}
            u, v = (texts.get(f"{axis}addressmode", "periodic") for axis in "uv")
            border = (*settings["default"].numbers, 0.0, 0.0, 0.0)[:4]
            if "black" in (u, v):
                border = (0.0,) * 4
            is_nearest = texts.get("filtertype") == "closest"
            found[port.getName()] = Sampler(texts["file"], (u, v), is_nearest, border)
    return found


@functools.cache
def _function(name: str, last: type) -> Any:
    """A `glTexParameter` function. moderngl lacks mirroring and mixed borders."""
    find = ctypes.CDLL("libEGL.so.1").eglGetProcAddress
    find.restype = ctypes.c_void_p
    return ctypes.CFUNCTYPE(None, ctypes.c_uint, ctypes.c_uint, last)(
        find(name.encode())
    )


@functools.cache
def _texture(sampler: Sampler) -> Any:
    image = texels(sampler.file) if sampler.file else np.array([[sampler.border]])
    # llvmpipe would filter 8-bit texels with 8-bit weights.
    data = image.astype("f4").tobytes()
    texture = opengl.context().texture(image.shape[1::-1], 4, data, dtype="f4")
    texture.filter = (_NEAREST if sampler.is_nearest else _LINEAR,) * 2
    texture.use()
    for axis, mode in zip((_WRAP_S, _WRAP_T), sampler.address, strict=True):
        _function("glTexParameteri", ctypes.c_int)(_TEXTURE_2D, axis, _WRAPS[mode])
    border = (ctypes.c_float * 4)(*sampler.border)
    _function("glTexParameterfv", ctypes.c_void_p)(_TEXTURE_2D, _BORDER_COLOR, border)
    return texture


def bind(program: opengl.Program, wanted: Mapping[str, Sampler]) -> None:
    """Gives a texture to each of these sampler uniforms that the program has."""
    present = opengl.uniforms(program)
    # Making a texture disturbs the bindings, so all are made first.
    used = {name: _texture(one) for name, one in wanted.items() if name in present}
    for unit, (name, texture) in enumerate(used.items()):
        texture.use(unit)
        present[name].value = unit
