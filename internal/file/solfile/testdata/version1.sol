exactcut-solution 1
status optimal
objective 141/5
bound 141/5
values 3
x 3
"unit cost" -1/5
end 0
duals 1
"d\u00e9bit" 7/2
reduced-costs 3
x 0
"unit cost" 0
end 4
end
