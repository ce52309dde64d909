Minimize
 x + y
Subject To
 low: x + y >= 5
 high: x + y <= 3
End
