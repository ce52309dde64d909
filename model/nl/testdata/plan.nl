g3 1 1 0	# problem plan
 4 3 1 1 1	# vars, constraints, objectives, ranges, eqns
 0 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 0 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 1 1 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 7 3	# nonzeros in Jacobian, gradients
 6 6	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
S0 1 priority
3 5
S5 1 weight
0 0.5
C0
n0
C1
n0
C2
n0
O0 1
n10
d1
0 1.5
x2
2 1
3 2
r
1 13.5
0 -1 2
4 0
b
2 0
3
0 0 1
0 0 10
k3
2
4
5
J0 3
0 0.1
2 2
3 4
J1 2
1 1
3 -1
J2 2
0 1
1 -3
G0 3
0 0.25
2 3
3 2
