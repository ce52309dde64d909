\ Delsarte's bound on binary codes of length 13 and distance 6, with even weights.
Maximize
 size: A6 + A8 + A10 + A12 + 1
Subject To
 k1: + 1 A6 - 3 A8 - 7 A10 - 11 A12 >= -13
 k2: - 6 A6 - 2 A8 + 18 A10 + 54 A12 >= -78
 k3: - 6 A6 + 14 A8 - 14 A10 - 154 A12 >= -286
 k4: + 15 A6 - 5 A8 - 25 A10 + 275 A12 >= -715
 k5: + 15 A6 - 25 A8 + 63 A10 - 297 A12 >= -1287
 k6: - 20 A6 + 20 A8 - 36 A10 + 132 A12 >= -1716
 far: A10 + 4 A12 <= 4
End
