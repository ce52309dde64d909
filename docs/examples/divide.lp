\ Is (x * 0x6666666666666667) >> 66 equal to x / 10 for every 64-bit x?
Minimize
 first: x
Subject To
 divide: x - 10 q - r = 0
 shift: 7378697629483820647 x - 73786976294838206464 p - s = 0
 wrong: p - q >= 1
Bounds
 x <= 18446744073709551615
 r <= 9
 s <= 73786976294838206463
General
 x q r p s
End
