exactcut-solution 1
status optimal
objective 20
bound 20
values 3
Buy[milk] 2
Buy[tea] 2
rest 0
end
