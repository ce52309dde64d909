\ Chairs and tables, from limited wood and time.
Maximize
 profit: 5 chairs + 8 tables
Subject To
 wood: chairs + tables <= 6
 hours: 5/3 chairs + 3 tables <= 15
General
 chairs tables
End
