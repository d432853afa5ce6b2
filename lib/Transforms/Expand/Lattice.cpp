#include "Lattice.h"

using namespace slx;
using namespace slx::expand;

using Arguments = ArrayRef<Term>;

/// The IR's shift repeats the sign, so a mask keeps the bits that come round.
static Term rotate(Term Bits, int Count) {
  return Bits.getScribe().call(
      "rotateLeft", "bits count", {Bits, Count}, [](Arguments In) {
        return In[0] << In[1] | (In[0] >> (32 - In[1]) & ((1 << In[1]) - 1));
      });
}

static constexpr StringRef Registers[] = {"a", "b", "c"};

/// The state of lookup3 for \p Length keys, with the first three added.
static Terms startHash(Arguments Keys, uint32_t Length) {
  auto Seed = static_cast<int32_t>(0xDEADBEEF + Length * 4 + 13);
  Scribe &Code = Keys[0].getScribe();
  Terms State(3, Term(Code, Code.getContext().getInt(Seed)));
  for (auto [Register, Key] : llvm::zip(State, Keys))
    Register = Key + Register;
  return State;
}

/// The round of lookup3 that makes room for three more keys.
static void stirHash(Terms &State) {
  static constexpr int Rotations[] = {4, 6, 8, 16, 19, 4};
  for (auto [Step, Count] : llvm::enumerate(Rotations)) {
    Term &Changed = State[Step % 3];
    Term &Source = State[(Step + 2) % 3];
    Changed =
        ((Changed - Source) ^ rotate(Source, Count)).named(Registers[Step % 3]);
    Source = (Source + State[(Step + 1) % 3]).named(Registers[(Step + 2) % 3]);
  }
}

/// The state once all of \p Keys, the first of \p Length, are added.
static Terms absorb(Arguments Keys, uint32_t Length) {
  Terms State = startHash(Keys, Length);
  if (Length > 3)
    stirHash(State);
  if (Keys.size() > 3)
    State[0] = State[0] + Keys[3];
  return State;
}

/// The last round of lookup3.
static Term finishHash(Arguments Start) {
  static constexpr int Rotations[] = {14, 11, 25, 16, 4, 14, 24};
  return Start[0].getScribe().call(
      "scramble", "a b c", Start, [](Arguments In) {
        Terms State(In);
        for (auto [Step, Count] : llvm::enumerate(Rotations)) {
          Term &Changed = State[(Step + 2) % 3];
          Term Source = State[(Step + 1) % 3];
          Changed = ((Changed ^ Source) - rotate(Source, Count))
                        .named(Registers[(Step + 2) % 3]);
        }
        return State[2];
      });
}

Term expand::hash(Arguments Keys) {
  return Keys[0].getScribe().call("hash", "x y z w", Keys, [](Arguments In) {
    return finishHash(absorb(In, In.size()));
  });
}

/// The bits of an int as a fraction, from 0 to 1. The halves are exact as
/// floats, so their sum rounds as an unsigned int does.
static Term getFraction(Term Bits) {
  return Bits.getScribe().call("toFraction", "bits", Bits, [](Arguments In) {
    const Type *Float = Type::getFloat();
    return ((In[0] >> 16 & 0xFFFF).as(Float) * 0x1p16 +
            (In[0] & 0xFFFF).as(Float)) *
           0x1p-32;
  });
}

Terms expand::getKeys(Term Corner) {
  static constexpr StringRef Names[] = {"x", "y", "z", "w"};
  Terms Keys;
  for (auto [Lane, Name] : llvm::zip(Corner.split(), Names))
    Keys.push_back(Lane.as(Type::getInt()).named(Name));
  return Keys;
}

Term expand::cell(Term Place) {
  return Place.getScribe().call("cellNoise", "p", Place, [](Arguments In) {
    return getFraction(hash(getKeys(floor(In[0]).named("corner"))));
  });
}

/// The lane is one more key.
Term expand::cells(Term Place, unsigned Lanes) {
  return Place.getScribe().call(
      "cellNoise" + Twine(Lanes), "p", Place, [&](Arguments In) {
        Terms Keys = getKeys(floor(In[0]).named("corner"));
        if (Keys.size() == 2)
          return tabulate(Type::getVector(Lanes), [&](unsigned Lane) {
            return getFraction(hash({Keys[0], Keys[1], Lane}));
          });
        Terms State = absorb(Keys, Keys.size() + 1);
        return tabulate(Type::getVector(Lanes), [&](unsigned Lane) {
          Terms Own = State;
          Term &Register = Own[Keys.size() % 3];
          Register = Lane ? Register + Lane : Register;
          return getFraction(finishHash(Own));
        });
      });
}

Terms expand::visitNeighbors(Scribe &Code, unsigned Axes, Arguments Carried,
                             function_ref<Terms(Term, Arguments)> Visit,
                             Arguments Steps) {
  if (Steps.size() == Axes)
    return Visit(vector(Steps).named("to_cell"), Carried);
  return Code.loop(StringRef("ijk").substr(Steps.size(), 1), -1, 1, Carried,
                   [&](Term Counter, Arguments Now) {
                     Terms Longer(Steps);
                     Longer.push_back(Counter.as(Type::getFloat()));
                     return visitNeighbors(Code, Axes, Now, Visit, Longer);
                   });
}
