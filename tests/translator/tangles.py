"""Seeded subroutines with tangled jumps, which print a digest of the way that they went."""

import random


class Tangle:
    """`source` is FORTRAN IV. `for_gfortran` means the same to a modern compiler.

    A wild one also jumps into loops and changes their limits. IBM's DO is then written out for
    gfortran, by the rules in fixtures/fortran_g/rules/loops.f.
    """

    def __init__(self, seed, size=25):
        self.rng, self.name, self.is_wild = random.Random(seed), f"S{seed}", seed % 2
        self.rows, self.labels = [], 0
        self.most_depth = self.rng.choice([1, 2, 3, 14])
        self._range(size, ())
        self.rows.append((9000, (), "end", None))
        self.source, self.for_gfortran = [], []
        self._both(f"SUBROUTINE {self.name}(K, X); COMMON L, FUEL; INTEGER FUEL; DIMENSION V(3)")
        self._both("N = 2; ASSIGN 9000 TO JUMP; V(1) = 1.; V(2) = 2.; V(3) = 3.")
        self._both(";".join(f"I{depth} = 1" for depth in range(15)))
        for row in self.rows:
            self._write(*row)

    def _range(self, size, loops):
        while size > 0:
            self.labels += 1
            label, size = self.labels, size - 1
            odds = 0.7 if self.most_depth > 3 else 0.15
            if size and len(loops) < self.most_depth and self.rng.random() < odds:
                inner = self.rng.randint((size + 1) // 2 if odds > 0.5 else 1, size)
                control = label, self.rng.choice(["2", "N", "3"]), self.rng.choice("112")
                self.rows.append((label, loops, "do", control))
                self._range(inner, (*loops, label))
                self.rows.append((label + 4000, (*loops, label), "continue", control))
                size -= inner
            else:
                self.rows.append((label, loops, "any", None))

    def _both(self, text):
        self.source.append(text)
        self.for_gfortran.append(text)

    def _target(self, label, loops):
        is_open = self.is_wild and self.rng.random() < 0.2
        rows = [row for row in self.rows if is_open or row[1] == loops[: len(row[1])]]
        later = [row for row in rows if row[0] > label][:4]
        return self.rng.choice(later if self.rng.random() < 0.6 else rows)[0]

    def _write(self, label, loops, sort, control):
        rng = self.rng
        if sort == "end":
            self._both("9000 X = X + V(1) + V(2) + V(3); RETURN; END")
        elif sort == "any":
            a, b, c = (self._target(label, loops) for _ in range(3))
            test = (
                f"MOD(K,{rng.randint(2, 5)}).{rng.choice(['EQ', 'NE', 'GT'])}.{rng.randint(0, 1)}"
            )
            index = f"I{len(loops) - 1}" if loops else "L"
            step = "FUEL = FUEL - 1; IF (FUEL.LT.0) GO TO 9000;"
            step += f"K = MOD(K*31 + {label} + {index}, 9973)"
            action = rng.choice(
                [
                    f"IF ({test}) GO TO {a}",
                    f"IF ({test}) GO TO {a}; IF (MOD(K,7).LT.3) GO TO {rng.choice([a, b])}",
                    f"IF (MOD(K,3) - 1) {a}, {b}, {c}",
                    f"IF (V(1) - V(2)) {a}, {a}, {b}",
                    f"M = MOD(K,5); GO TO ({a}, {b}, {a}, {c}), M",
                    f"GO TO {a}",
                    f"IF ({test} .AND. .NOT. X.GT.9.) RETURN",
                    "ASSIGN 1 TO JUMP" if rng.random() < 0.5 else f"IF ({test}) GO TO JUMP",
                    "M = MOD(K,3) + 1; V(M) = -V(M)/3 + K*.01 - X**2/(1. + X*X)",
                    "M = MOD(K,3) + 1; CALL TURN(V(M), X, K)",
                    f"IF ({test}) L = L + 1",
                    "N = MOD(K,3) + 1" if self.is_wild else "CONTINUE",
                ]
            )
            self._both(f"{label} {step}; {action}")
        else:
            (start, last, step), index = control, f"I{len(loops) - (sort != 'do')}"
            if sort == "do":
                plain = f"{label} DO {start + 4000} {index} = 1, {last}, {step}"
                spelt = f"{label} {index} = 1; {start + 2000} CONTINUE"
            else:
                plain = f"{label} CONTINUE"
                spelt = (
                    f"{label} IF ({index} + {step} .GT. {last}) GO TO {start + 6000};"
                    f"{index} = {index} + {step}; GO TO {start + 2000}; {start + 6000} CONTINUE"
                )
            self.source.append(plain)
            self.for_gfortran.append(spelt if self.is_wild else plain)


def program(seeds, size=25):
    """The two texts of a program that runs each seed's subroutine from several starts."""
    tangles = [Tangle(seed, size) for seed in seeds]
    main = ["COMMON L, FUEL; INTEGER FUEL; 1 FORMAT (4I8, E16.7)"]
    for n, tangle in enumerate(tangles, 2):
        main.append(f"DO {n} J = 1, 4; K = J; X = .5; L = 0; FUEL = 60; CALL {tangle.name}(K, X)")
        main.append(f"NAME = {tangle.name[1:]}; {n} WRITE (6,1) NAME, K, L, FUEL, X")
    main.append("STOP; END; SUBROUTINE TURN(A, B, K); IF (MOD(K,2).EQ.0) RETURN")
    main.append("T = A; A = B; B = T/7; K = K + 1; RETURN; END")
    return [
        "\n".join([*main, *(line for tangle in tangles for line in getattr(tangle, text))])
        for text in ("source", "for_gfortran")
    ]
