\ Chairs and tables, from limited wood and time.
Maximize
 profit: 7 chairs + 10 tables
Subject To
 wood: chairs + tables <= 7
 hours: 2/3 chairs + 1.5 tables <= 23/3
General
 chairs tables
End
