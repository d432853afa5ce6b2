// Random numbers for the cells of a lattice, the same as those that MaterialX
// takes from Open Shading Language.

#ifndef SLX_LIB_TRANSFORMS_EXPAND_LATTICE_H
#define SLX_LIB_TRANSFORMS_EXPAND_LATTICE_H

#include "Term.h"

namespace slx::expand {

/// The lanes of \p Corner, which has no fractions, as ints.
Terms getKeys(Term Corner);
/// Bob Jenkins's lookup3 hash of two to four ints.
Term hash(ArrayRef<Term> Keys);

/// A random float for the cell of \p Place, which has two to four lanes.
Term cell(Term Place);
/// Two or three such floats.
Term cells(Term Place, unsigned Lanes);

/// Builds loops that hand \p Visit the step from a cell to itself and to each
/// neighbour, with the carried values. \p Steps are those of the outer loops.
Terms visitNeighbors(Scribe &Code, unsigned Axes, ArrayRef<Term> Carried,
                     function_ref<Terms(Term, ArrayRef<Term>)> Visit,
                     ArrayRef<Term> Steps = {});

} // namespace slx::expand

#endif // SLX_LIB_TRANSFORMS_EXPAND_LATTICE_H
