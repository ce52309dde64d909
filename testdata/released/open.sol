exactcut-solution 1
status unbounded
values 2
x 1
y 0
ray 2
x 1
y 1
end
