"""Prints a shader of forty `mad`s, no two with the same descriptor."""

from itertools import islice, product

print(".out pos position\n.proc main\nmov r0, v0")
for lanes in islice(product("xyzw", repeat=4), 40):
    print(f"mad r0, v0.{''.join(lanes)}, v0, r0")
print("mov pos, r0\nend\n.end")
