// The renderer's state variables, and the constants of the library.

#ifndef SLX_LIB_FRONTEND_METASL_STATE_H
#define SLX_LIB_FRONTEND_METASL_STATE_H

#include "ValueBuilder.h"

namespace slx::metasl {

/// One name that needs no declaration.
struct StateVariable {
  /// Where its first value comes from.
  enum Origin : uint8_t {
    /// The built-in input `Source`.
    Input,
    /// An input of the same name, which is `Number` unless it is set.
    Uniform,
    /// It is `Number`.
    Neutral,
    /// It is the variable `Source`.
    Alias,
    /// It is always `Number`, or the text `Source`.
    Immutable,
    Coordinate,
    TangentSpace,
    RayLength,
    /// It follows the current normal and direction, and cannot be assigned.
    NormalDotDirection
  };

  StringRef Name;
  StringRef TypeName;
  Origin From;
  StringRef Source = {};
  double Number = 0;
  /// It is an array, with an element for each set of texture coordinates.
  bool IsIndexed = false;
  /// How it is approximated, if it is.
  StringRef Caveat = {};
  /// MaterialX's name for it, or for its first element.
  StringRef GeomProp = {};
};

/// The length of an indexed state variable. Later sets can only be read.
constexpr unsigned TextureSets = 4;

/// All state variables and constants.
ArrayRef<StateVariable> getStateVariables();

/// The value with which \p State starts, or its element \p Index does.
Value *readState(ValueBuilder &B, const StateVariable &State, Value *Index);

/// The members of a `Light_iterator`.
ArrayRef<StringRef> getLightMembers();

/// One of these for the light with the number \p Light. \p Read gives the
/// current value of a state variable.
Typed readLight(ValueBuilder &B, StringRef Member, Value *Light,
                function_ref<Value *(StringRef)> Read);

} // namespace slx::metasl

#endif
