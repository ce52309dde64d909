exactcut-solution 1
status optimal
objective 146/7
bound 146/7
values 3
Buy[milk] 18/7
Buy[tea] 11/7
rest 0
duals 2
cap 5/7
band 6/7
reduced-costs 3
Buy[milk] 0
Buy[tea] 0
rest -23/21
end
