Maximize
 profit: 3 Buy[milk] + 2 Buy[tea] + 1/3 rest + 10
Subject To
 cap: 3 Buy[milk] + 4 Buy[tea] + 2 rest <= 14
 band: -1 <= Buy[milk] - Buy[tea] <= 1
Bounds
 rest <= 2
General
 Buy[milk] Buy[tea]
End
