\ exactcut/1 column Buy(milk) "Buy[milk]"
\ exactcut/1 column Buy(tea) "Buy[tea]"
\ exactcut/1 range band band_upper
Maximize
 profit: + 3 Buy(milk) + 2 Buy(tea) + 1/3 rest + 10
Subject To
 cap: + 3 Buy(milk) + 4 Buy(tea) + 2 rest <= 14
 band: + Buy(milk) - Buy(tea) >= -1
 band_upper: + Buy(milk) - Buy(tea) <= 1
Bounds
 0 <= rest <= 2
General
 Buy(milk) Buy(tea)
End
