exactcut-solution 1
status infeasible
farkas 2
low 1
high -1
end
