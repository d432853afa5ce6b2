"""Drives the GLSL generator of MaterialX."""

from typing import NamedTuple

import MaterialX as mx
from MaterialX import PyMaterialXGenGlsl, PyMaterialXGenShader

from . import CheckError
from .document import Element, data_library

WORKING_COLOR_SPACE = "lin_rec709"


class Shader(NamedTuple):
    """Generated source, and the file name behind each sampler uniform."""

    vertex: str
    pixel: str
    files: dict[str, str]


def _unit_system(target: str) -> Element:
    registry = mx.UnitConverterRegistry.create()
    for unit_type in data_library().getUnitTypeDefs():
        registry.addUnitConverter(unit_type, mx.LinearUnitConverter.create(unit_type))
    units = PyMaterialXGenShader.UnitSystem.create(target)
    units.loadLibrary(data_library())
    units.setUnitConverterRegistry(registry)
    return units


def generate(
    element: Element, *, publish: bool = False, given_bitangents: bool = False
) -> Shader:
    """GLSL for a material or an output, with colour and unit transforms.

    With `publish`, each unconnected input becomes a uniform, as in a viewer.
    With `given_bitangents`, they are an attribute rather than a cross product.
    """
    generator = PyMaterialXGenGlsl.GlslShaderGenerator.create()
    target = generator.getTarget()
    colors = PyMaterialXGenShader.DefaultColorManagementSystem.create(target)
    colors.loadLibrary(data_library())
    generator.setColorManagementSystem(colors)
    generator.setUnitSystem(_unit_system(target))

    context = PyMaterialXGenShader.GenContext(generator)
    context.registerSourceCodeSearchPath(mx.getDefaultDataSearchPath())
    options = context.getOptions()
    if not publish:
        options.shaderInterfaceType = PyMaterialXGenShader.SHADER_INTERFACE_REDUCED
    options.hwImplicitBitangents = not given_bitangents
    options.targetColorSpaceOverride = WORKING_COLOR_SPACE
    options.targetDistanceUnit = "meter"
    try:
        shader = generator.generate("checked", element, context)
    except (mx.Exception, LookupError, RuntimeError) as error:
        raise CheckError(f"MaterialX cannot generate GLSL: {error}") from error

    block = shader.getStage("pixel").getUniformBlock("PublicUniforms")
    uniforms = [block[index] for index in range(block.size())]
    files = {
        uniform.getVariable(): uniform.getValueString()
        for uniform in uniforms
        if uniform.getType().getName() == "filename"
    }
    return Shader(shader.getSourceCode("vertex"), shader.getSourceCode("pixel"), files)
