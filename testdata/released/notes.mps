NAME
OBJSENSE
    MAX
ROWS
 N  profit
 L  cap
 G  band
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    Buy[milk]  profit    3
    Buy[milk]  cap       3
    Buy[milk]  band      1
    Buy[tea]  profit    2
    Buy[tea]  cap       4
    Buy[tea]  band      -1
    MARKER    'MARKER'                 'INTEND'
    rest      profit    1/3
    rest      cap       2
RHS
    RHS       profit    -10
    RHS       cap       14
    RHS       band      -1
RANGES
    RNG       band      2
BOUNDS
 PL BND       Buy[milk]
 PL BND       Buy[tea]
 UP BND       rest      2
ENDATA
