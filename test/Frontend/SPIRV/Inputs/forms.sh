#!/bin/sh
# Runs a GLSL or HLSL file in each form that the reader takes: as source, as
# glslang's module, and as that module optimised. Each must print the same.
# Usage: forms.sh SCRATCH FILE [options of slx-run]
set -e
scratch=$1 file=$2
shift 2
case $file in
*.hlsl) glslangValidator --quiet -V -D -S vert -e main -Od -fhlsl_functionality1 "$file" -o "$scratch.spv" ;;
*) glslangValidator --quiet -G --aml --amb "$file" -o "$scratch.spv" ;;
esac
spirv-opt -O "$scratch.spv" -o "$scratch.optimised.spv"
for form in "$file" "$scratch.spv" "$scratch.optimised.spv"; do
  slxc --verify-each "$form" --emit=shbin -o "$scratch.shbin"
  echo "form:"
  slx-run "$scratch.shbin" "$@"
done
