"""Prints a function that counts up, and returns as soon as it reaches x."""

import sys

count = int(sys.argv[1])
print("slx.ir 1\nfunc @f (%x: int) {\n%n0 = sub %x, %x : int")
for i in range(1, count + 1):
    print(f"%n{i} = add %n{i - 1}, 1 : int\n%c{i} = eq %n{i}, %x : bool")
    print(f"if %c{i} {{\nreturn %n{i}\nyield\n}} {{\nyield\n}}")
print(f"%last = sub 0, %n{count} : int\nyield %last\n}}")
